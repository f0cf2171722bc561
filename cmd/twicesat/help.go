package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// A flagDoc is what the help, the manual page and the completion scripts say of a flag.
type flagDoc struct {
	names     []string // with their dashes, the short ones first
	value     string   // what the usage calls its value; empty for a switch
	usage     string
	otherwise string   // the default, if it is worth a mention
	words     []string // the values that it takes, if they are few
	files     bool     // its value is a file
}

// flagDocs describes the flags of a command, and --help.
func flagDocs(command *cli.Command) []flagDoc {
	var docs []flagDoc
	for _, flag := range command.Flags {
		if flag != cli.HelpFlag {
			docs = append(docs, describeFlag(flag.(cli.DocGenerationFlag)))
		}
	}
	return append(docs, flagDoc{names: []string{"-h", "--help"}, usage: "print the help"})
}

func describeFlag(flag cli.DocGenerationFlag) flagDoc {
	doc := flagDoc{usage: strings.ReplaceAll(flag.GetUsage(), "`", "")}
	for _, name := range flag.Names() {
		doc.names = append(doc.names, dashed(name))
	}
	slices.SortStableFunc(doc.names, func(a, b string) int { return cmp.Compare(len(a), len(b)) })
	if flag.TakesValue() {
		_, rest, _ := strings.Cut(flag.GetUsage(), "`")
		value, _, _ := strings.Cut(rest, "`")
		doc.value = cmp.Or(value, "VALUE")
		doc.otherwise = flag.GetDefaultText()
	}
	if listed, ok := flag.(wordsFlag); ok {
		doc.words = listed.words
	}
	if named, ok := flag.(*cli.StringFlag); ok {
		doc.files = named.TakesFile
	}
	return doc
}

func (d flagDoc) synopsis() string {
	return strings.TrimSpace(strings.Join(d.names, ", ") + " " + d.value)
}

func (d flagDoc) explanation() string {
	if d.otherwise == "" {
		return d.usage
	}
	return fmt.Sprintf("%s (default: %s)", d.usage, d.otherwise)
}

func writeAppHelp(w io.Writer, app *cli.App) {
	fmt.Fprintf(w, "%s: %s\n\nUsage: %s\n\nCommands:\n", app.Name, app.Usage, app.UsageText)
	var rows []helpRow
	for _, command := range app.Commands {
		rows = append(rows, helpRow{command.Name, command.Usage})
	}
	writeRows(w, rows)
	fmt.Fprintf(w, "\n%s\n\n", app.Description)
	fmt.Fprintln(w, `"twicesat COMMAND --help" lists a command's flags, and --version prints the version.`)
}

func writeCommandHelp(w io.Writer, command *cli.Command) {
	fmt.Fprintf(w, "twicesat %s: %s\n\nUsage: %s\n\n", command.Name, command.Usage, command.UsageText)
	fmt.Fprintf(w, "%s\n\nFlags:\n", command.Description)
	var rows []helpRow
	for _, doc := range flagDocs(command) {
		rows = append(rows, helpRow{doc.synopsis(), doc.explanation()})
	}
	writeRows(w, rows)
}

type helpRow struct{ term, meaning string }

// helpColumns is the most that a line of help may take.
const helpColumns = 100

// writeRows writes terms in one column and their meanings, wrapped, in another.
func writeRows(w io.Writer, rows []helpRow) {
	const indent, gap = 3, 2
	margin := 0
	for _, row := range rows {
		margin = max(margin, indent+len(row.term)+gap)
	}
	for _, row := range rows {
		term := strings.Repeat(" ", indent) + row.term
		for _, line := range wrap(row.meaning, helpColumns-margin) {
			fmt.Fprintf(w, "%-*s%s\n", margin, term, line)
			term = ""
		}
	}
}

// wrap breaks a sentence into lines of at most the given length.
func wrap(sentence string, columns int) []string {
	var lines []string
	for word := range strings.FieldsSeq(sentence) {
		last := len(lines) - 1
		if last >= 0 && len(lines[last])+1+len(word) <= columns {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
