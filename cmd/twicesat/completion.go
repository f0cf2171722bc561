package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"
)

// The scripts are written from the commands themselves, so they know every flag. They
// never run twicesat, and hold no text but its own.
var completionWriters = map[string]func(io.Writer, *cli.App){
	"bash": writeBashCompletion,
	"zsh":  writeZshCompletion,
	"fish": writeFishCompletion,
}

func shells() []string { return []string{"bash", "zsh", "fish"} }

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a completion script for bash, zsh or fish",
		UsageText: "twicesat completion SHELL",
		Description: `Put the line for your shell in its start-up file; in zsh, after compinit.

   source <(twicesat completion bash)    # ~/.bashrc
   source <(twicesat completion zsh)     # ~/.zshrc
   twicesat completion fish | source     # ~/.config/fish/config.fish`,
		Action: func(c *cli.Context) error {
			write := completionWriters[c.Args().First()]
			if write == nil || c.NArg() > 1 {
				return usageError("name one shell: %s", oneOf(shells()))
			}
			write(c.App.Writer, c.App)
			return nil
		},
	}
}

// operands returns the words that a command's first operand can be, or else whether
// its operands are files.
func operands(command *cli.Command) (words []string, files bool) {
	switch command.Name {
	case "gen":
		return familyNames(), false
	case "completion":
		return shells(), false
	}
	return nil, strings.Contains(command.UsageText, "FILE")
}

// Bash splits "--flag=value" into three words.
const bashCompletion = `_twicesat() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]}
  local words= flags= files=
  if [[ $current == = ]]; then
    current=
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD-2]}
  fi
  if ((COMP_CWORD == 1)); then
    words='%s' flags='--help --version'
  else
    case ${COMP_WORDS[1]} in
%s    esac
  fi
  if [[ $current == -* ]]; then
    words=$flags files=
  fi
  COMPREPLY=($(compgen -W "$words" -- "$current"))
  if [[ -n $files ]]; then
    compopt -o default 2>/dev/null
  fi
  return 0
}
complete -F _twicesat twicesat
`

func writeBashCompletion(w io.Writer, app *cli.App) {
	var cases strings.Builder
	for _, command := range app.Commands {
		var flags []string
		fmt.Fprintf(&cases, "    %s)\n      case $previous in\n", command.Name)
		for _, doc := range flagDocs(command) {
			flags = append(flags, doc.names...)
			switch pattern := strings.Join(doc.names, "|"); {
			case doc.files:
				fmt.Fprintf(&cases, "      %s) files=yes ;;\n", pattern)
			case doc.value != "":
				fmt.Fprintf(&cases, "      %s) words='%s' ;;\n", pattern, strings.Join(doc.words, " "))
			}
		}
		words, files := operands(command)
		operand := "files=yes"
		if !files {
			operand = fmt.Sprintf("((COMP_CWORD == 2)) && words='%s'", strings.Join(words, " "))
		}
		fmt.Fprintf(&cases, "      *) flags='%s'; %s ;;\n      esac ;;\n", strings.Join(flags, " "), operand)
	}
	fmt.Fprintf(w, bashCompletion, strings.Join(commandNames(app), " "), cases.String())
}

// The script works both when sourced and as the file _twicesat on the fpath.
const zshCompletion = `#compdef twicesat
_twicesat() {
  local -a subcommands=(
%s  )
  if ((CURRENT == 2)); then
    _describe command subcommands
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
%s  esac
}
if [[ $funcstack[1] == _twicesat ]]; then
  _twicesat "$@"
else
  compdef _twicesat twicesat
fi
`

var zshEscapes = strings.NewReplacer(`'`, `'\''`, `[`, `\[`, `]`, `\]`, `:`, `\:`, `\`, `\\`)

func writeZshCompletion(w io.Writer, app *cli.App) {
	var commands, cases strings.Builder
	for _, command := range app.Commands {
		fmt.Fprintf(&commands, "    '%s:%s'\n", command.Name, zshEscapes.Replace(command.Usage))
		fmt.Fprintf(&cases, "  %s) _arguments -S", command.Name)
		for _, doc := range flagDocs(command) {
			for _, name := range doc.names {
				fmt.Fprintf(&cases, " \\\n    '%s'", zshFlag(name, doc))
			}
		}
		switch words, files := operands(command); {
		case files:
			cases.WriteString(" \\\n    '*:file:_files'")
		case words != nil:
			fmt.Fprintf(&cases, " \\\n    '1:name:(%s)' '*: : '", strings.Join(words, " "))
		}
		cases.WriteString(" ;;\n")
	}
	fmt.Fprintf(w, zshCompletion, commands.String(), cases.String())
}

// zshFlag returns the specification of a flag for _arguments.
func zshFlag(name string, doc flagDoc) string {
	usage := zshEscapes.Replace(doc.usage)
	if doc.value == "" {
		return fmt.Sprintf("%s[%s]", name, usage)
	}
	if strings.HasPrefix(name, "--") {
		name += "="
	}
	action := " " // nothing to offer
	if doc.files {
		action = "_files"
	} else if doc.words != nil {
		action = "(" + strings.Join(doc.words, " ") + ")"
	}
	return fmt.Sprintf("*%s[%s]:%s:%s", name, usage, zshEscapes.Replace(doc.value), action)
}

var fishEscapes = strings.NewReplacer(`'`, `\'`, `\`, `\\`)

func writeFishCompletion(w io.Writer, app *cli.App) {
	const complete = "complete -c twicesat"
	fmt.Fprintln(w, complete, "-f")
	fmt.Fprintln(w, complete, "-n __fish_use_subcommand -l help -d 'print the help'")
	fmt.Fprintln(w, complete, "-n __fish_use_subcommand -l version -d 'print the version'")
	for _, command := range app.Commands {
		usage := fishEscapes.Replace(command.Usage)
		fmt.Fprintf(w, "%s -n __fish_use_subcommand -a %s -d '%s'\n", complete, command.Name, usage)
		within := fmt.Sprintf("%s -n '__fish_seen_subcommand_from %s'", complete, command.Name)
		switch words, files := operands(command); {
		case files:
			fmt.Fprintln(w, within, "-F")
		case words != nil:
			fmt.Fprintf(w, "%s -n '__fish_is_nth_token 2' -a '%s'\n", within, strings.Join(words, " "))
		}
		for _, doc := range flagDocs(command) {
			fmt.Fprintln(w, within, fishFlag(doc))
		}
	}
}

// fishFlag returns the options of "complete" for a flag.
func fishFlag(doc flagDoc) string {
	var options []string
	for _, name := range doc.names {
		if long, ok := strings.CutPrefix(name, "--"); ok {
			options = append(options, "-l", long)
		} else {
			options = append(options, "-s", name[1:])
		}
	}
	if doc.files {
		options = append(options, "-r", "-F")
	} else if doc.value != "" {
		options = append(options, "-x", "-a", "'"+strings.Join(doc.words, " ")+"'")
	}
	return fmt.Sprintf("%s -d '%s'", strings.Join(options, " "), fishEscapes.Replace(doc.usage))
}
