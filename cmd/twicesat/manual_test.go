package main

import (
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/twicesat/twicesat/internal/testkit/oracle"
)

const root = "../.."

// An example is a fenced block of the manual.
type example struct{ language, body string }

var fence = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")

func page(name string) string { return string(oracle.Must(os.ReadFile(filepath.Join(root, name)))) }

// examples returns those of a page. Its blocks of Go continue each other, so they are one.
func examples(page string) []example {
	var found []example
	goCode := ""
	for _, m := range fence.FindAllStringSubmatch(page, -1) {
		if m[1] == "go" {
			goCode += m[2]
		} else {
			found = append(found, example{m[1], m[2]})
		}
	}
	if goCode != "" {
		found = append(found, example{"go", goCode})
	}
	return found
}

// Each example runs as it is written, in a copy of the repository's test data.
func TestExamplesOfTheManual(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil || testing.Short() {
		t.Skip("the examples need bash, and some seconds")
	}
	dir := t.TempDir()
	oracle.Check(os.CopyFS(filepath.Join(dir, "testdata"), os.DirFS(filepath.Join(root, "testdata"))))
	for _, name := range []string{"README.md", "docs/commands.md", "docs/library.md"} {
		found := examples(page(name))
		if len(found) == 0 {
			t.Errorf("%s has no example", name)
		}
		for _, e := range found {
			t.Run(name, func(t *testing.T) { e.run(t, dir) })
		}
	}
}

func (e example) run(t *testing.T, dir string) {
	switch e.language {
	case "sh":
		for line := range strings.Lines(e.body) {
			runLine(t, dir, line)
		}
	case "console":
		for _, exchange := range strings.Split("\n"+e.body, "\n$ ")[1:] {
			line, want, _ := strings.Cut(exchange, "\n")
			checkOutput(t, line, runLine(t, dir, line), want)
		}
	case "pycon": // the tests of the Python package run it
	case "go":
		program := filepath.Join(t.TempDir(), "main.go")
		oracle.Check(os.WriteFile(program, []byte(goProgram(e.body)), 0o666))
		checkPrinted(t, e.body, output(t, root, "go", "run", program))
	case "text":
	default:
		t.Errorf("no way to run this example in %q:\n%s", e.language, e.body)
	}
}

// goProgram makes a program of the body of a function that has a context and returns an error.
func goProgram(body string) string {
	const module = "github.com/twicesat/twicesat/"
	program := "package main\nimport \"context\"\n"
	for _, pkg := range []string{
		"fmt", "os", "strings", "github.com/go-air/gini/z",
		module + "cnf", module + "count", module + "graph", module + "input",
		module + "marginal", module + "reduce", module + "report", module + "sinkpop",
	} {
		if regexp.MustCompile(`\b` + path.Base(pkg) + `\.[A-Z]`).MatchString(body) {
			program += "import " + strconv.Quote(pkg) + "\n"
		}
	}
	return program + `func main() {
	if err := run(context.Background()); err != nil {
		panic(err)
	}
}
func run(ctx context.Context) error {
` + body + "return nil\n}\n"
}

func runLine(t *testing.T, dir, line string) string {
	switch {
	case strings.HasPrefix(line, "go test"):
		return "" // it is running now
	case strings.HasPrefix(line, "go run"):
		dir = root
	case strings.Contains(line, "dot -T"):
		if _, err := exec.LookPath("dot"); err != nil {
			t.Skip("Graphviz is not installed")
		}
	}
	return output(t, dir, "bash", "-o", "pipefail", "-c", line)
}

func output(t *testing.T, dir, program string, args ...string) string {
	var stderr strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Dir = dir
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil || strings.Contains(stderr.String(), "warning:") {
		t.Errorf("%s: %v\n%s", cmd, err, stderr.String())
	}
	return string(out)
}

var numeral = regexp.MustCompile(` *[-+]?[\d.]+(e[-+]\d+)? *`)

// checkOutput compares what a command printed with what the manual shows. What a seed
// prints may change between releases, so there it compares all but the numbers.
func checkOutput(t *testing.T, line, got, want string) {
	got, want = strings.TrimSpace(got), strings.TrimSpace(want)
	same := got == want
	if strings.Contains(line, "--seed") {
		same = numeral.ReplaceAllString(got, "0") == numeral.ReplaceAllString(want, "0")
	}
	if !same {
		t.Errorf("%s prints\n%s\nand the manual shows\n%s", line, got, want)
	}
}

var printAndComment = regexp.MustCompile(`(?m)Println\(.*\) +// (.*)$`)

// checkPrinted checks that a program printed the line that the comment on each print shows.
func checkPrinted(t *testing.T, program, printed string) {
	for _, m := range printAndComment.FindAllStringSubmatch(program, -1) {
		if !slices.Contains(strings.Split(printed, "\n"), m[1]) {
			t.Errorf("%s, but the program prints\n%s", m[0], printed)
		}
	}
}

func TestTheManualHasEveryFlag(t *testing.T) {
	manual := page("docs/commands.md")
	for _, command := range newApp().Commands {
		for _, doc := range flagDocs(command) {
			for _, name := range doc.names {
				if !regexp.MustCompile("`" + name + "[ `]").MatchString(manual) {
					t.Errorf("docs/commands.md lacks the flag %s of %s", name, command.Name)
				}
			}
		}
	}
}

func TestHelpFits(t *testing.T) {
	for _, command := range slices.Concat(commandNames(newApp()), []string{"help"}) {
		for line := range strings.SplitSeq(output(t, ".", "twicesat", "help", command), "\n") {
			if len(line) > helpColumns {
				t.Errorf("this line of the help of %s is too long: %s", command, line)
			}
		}
	}
}
