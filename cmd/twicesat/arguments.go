package main

import (
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"
	"github.com/xrash/smetrics"

	"github.com/twicesat/twicesat/internal/input/text"
)

// arrange checks a command line, and puts it in the form that package cli needs: the
// command, its flags, and then its operands, after which flags would be ignored.
func arrange(app *cli.App, args []string) ([]string, error) {
	if len(args) == 0 {
		return nil, nil
	}
	first, rest := args[0], args[1:]
	name := strings.TrimLeft(first, "-")
	isFlag := name != first
	switch {
	case first == "help" || isFlag && isHelp(name):
		if len(rest) == 0 || rest[0] == "help" || strings.HasPrefix(rest[0], "-") {
			return []string{"--help"}, nil
		}
		return arrange(app, []string{rest[0], "--help"})
	case isFlag && (name == "version" || name == "v"):
		return []string{"--version"}, nil
	case app.Command(first) == nil:
		return nil, unknownCommand(app, first)
	}
	return flagsFirst(app, app.Command(first), rest)
}

func isHelp(name string) bool { return name == "help" || name == "h" }

func flagsFirst(app *cli.App, command *cli.Command, args []string) ([]string, error) {
	flags := []string{command.Name}
	operands := []string{"--"}
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		if arg == "--" {
			return slices.Concat(flags, operands, args), nil
		}
		if arg == "-" || !strings.HasPrefix(arg, "-") {
			operands = append(operands, arg)
			continue
		}

		spelled, value, hasValue := strings.Cut(arg, "=")
		name := strings.TrimLeft(spelled, "-")
		if isHelp(name) {
			return []string{command.Name, "--help"}, nil
		}
		flag := findFlag(command, name)
		switch {
		case flag == nil:
			return nil, unknownFlag(app, command, spelled)
		case hasValue:
		case !flag.TakesValue():
			value = "true"
		case len(args) == 0:
			return nil, usageError("the flag %s needs a value", arg)
		default:
			value = args[0]
			args = args[1:]
		}
		if kind, ok := checkValue(flag, value); !ok {
			return nil, usageError("%s must be %s, not %s", spelled, kind, text.Quote(value))
		}
		flags = append(flags, "--"+flag.Names()[0]+"="+value)
	}
	return append(flags, operands...), nil
}

// findFlag returns the flag of a command that has the given name, or nil.
func findFlag(command *cli.Command, name string) cli.DocGenerationFlag {
	for _, flag := range command.Flags {
		if slices.Contains(flag.Names(), name) {
			return flag.(cli.DocGenerationFlag)
		}
	}
	return nil
}

// checkValue names the kind of value that a flag takes, and reports whether value is
// one. Package cli would only say "parse error".
func checkValue(flag cli.Flag, value string) (kind string, ok bool) {
	var err error
	switch flag.(type) {
	case *cli.BoolFlag:
		kind = "true or false"
		_, err = strconv.ParseBool(value)
	case *cli.IntFlag, *cli.Int64Flag:
		kind = "a whole number"
		_, err = strconv.ParseInt(value, 10, 64)
	case *cli.Uint64Flag:
		kind = "a whole number from 0 to 2^64-1"
		_, err = strconv.ParseUint(value, 10, 64)
	case *cli.Float64Flag:
		kind = "a number"
		_, err = strconv.ParseFloat(value, 64)
	}
	return kind, err == nil
}

func commandNames(app *cli.App) []string {
	var names []string
	for _, command := range app.Commands {
		names = append(names, command.Name)
	}
	return names
}

func unknownCommand(app *cli.App, word string) error {
	quoted := text.Quote(word)
	meant := nearest(word, commandNames(app))
	stat, err := os.Stat(word)
	switch {
	case err == nil && !stat.IsDir():
		return usageError("%s is a file, and not a command; did you mean twicesat count %[1]s?", quoted)
	case nearest(strings.TrimLeft(word, "-"), []string{"version"}) != "":
		return usageError("unknown command %s; did you mean --version?", quoted)
	case meant != "":
		return usageError("unknown command %s; did you mean %s?", quoted, meant)
	case strings.HasPrefix(word, "-"):
		return usageError("name a command before %s: %s", quoted, oneOf(commandNames(app)))
	}
	return usageError("unknown command %s; expected %s", quoted, oneOf(commandNames(app)))
}

func unknownFlag(app *cli.App, command *cli.Command, spelled string) error {
	name := strings.TrimLeft(spelled, "-")
	var owners []string
	for _, other := range app.Commands {
		if findFlag(other, name) != nil && !(other.Name == "marginals" && name == "complement") { // which it only refuses
			owners = append(owners, other.Name)
		}
	}
	if owners != nil {
		return usageError("%s has no flag %s; it is for %s", command.Name, spelled, oneOf(owners))
	}
	if len(name) > 1 && findFlag(command, name[:1]) != nil {
		if _, err := strconv.ParseFloat(name[1:], 64); err == nil {
			return usageError("unknown flag %s; did you mean -%s %s?", spelled, name[:1], name[1:])
		}
	}
	names := []string{"help"}
	for _, flag := range command.Flags {
		names = append(names, flag.Names()...)
	}
	if meant := nearest(name, names); meant != "" {
		return usageError("unknown flag %s; did you mean %s?", text.Quote(spelled), dashed(meant))
	}
	return usageError("unknown flag %s", text.Quote(spelled))
}

// nearest returns the word that was most likely meant, or "" if none is close. A word
// is close if it begins with what was typed, or is a slip or two away from it.
func nearest(typed string, words []string) string {
	typed = strings.ToLower(typed)
	slips := min(len(typed)/2, 2+len(typed)/8)
	best, least := "", slips+1
	for _, word := range words {
		distance := smetrics.WagnerFischer(typed, word, 1, 1, 1)
		if len(typed) > 1 && strings.HasPrefix(word, typed) {
			distance = min(distance, 1)
		}
		if isSwapOf(typed, word) {
			distance = 1
		}
		if distance < least && len(word) > distance {
			best, least = word, distance
		}
	}
	return best
}

// isSwapOf reports whether typed is word with two neighbouring letters swapped, which is one slip.
func isSwapOf(typed, word string) bool {
	for i := range len(word) - 1 {
		if typed == word[:i]+word[i+1:i+2]+word[i:i+1]+word[i+2:] && typed != word {
			return true
		}
	}
	return false
}

// dashed returns the name of a flag as it is typed.
func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}
