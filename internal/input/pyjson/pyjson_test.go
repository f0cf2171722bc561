package pyjson

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/internal/input/scan"
)

func translate(t *testing.T, source string) (value any, err error) {
	in := scan.NewReader(t.Context(), strings.NewReader(source), "", nil)
	err = json.NewDecoder(&reader{in: in, decode: func(b []byte) []byte { return b }}).Decode(&value)
	return value, err
}

func TestTranslation(t *testing.T) {
	for source, translated := range map[string]string{
		`{"a": [1.50, true, null], "\u00e9\"": {}}`: `{"a": ["1.50", "true", null], "é\"": {}}`,
		`[(0, 'it\'s "x"'), (1,), ()]`:              `[["0", "it's \"x\""], ["1"], []]`,
		`x = View({(1, u'\xe9\U0001f642')}) # all`:  `[["1", "é🙂"]]`,
		`{1: None, 'p': np.float64(nan),}`:          `{"1": null, "p": "nan"}`,
	} {
		var want any
		if err := json.Unmarshal([]byte(translated), &want); err != nil {
			t.Fatal(err)
		}
		if got, err := translate(t, source); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s is %#v (%v)", source, got, err)
		}
	}
}

func TestFaultsStayFaults(t *testing.T) {
	for _, source := range []string{"[1 2]", "[1,,2]", "[1)", "[1", "['a]", `["\q"]`, "{1}"} {
		if got, err := translate(t, source); err == nil {
			t.Errorf("%s is %#v", source, got)
		}
	}
}
