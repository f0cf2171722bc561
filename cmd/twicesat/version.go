package main

import "runtime/debug"

// versionNumber is also that of the wheels and archives: pyproject.toml reads this line.
const versionNumber = "0.1.0"

// version gives the number, and the commit if Go recorded one, as it does in a clone.
func version() string {
	text := versionNumber
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				text += " commit " + setting.Value
			} else if setting.Key == "vcs.modified" && setting.Value == "true" {
				text += " (modified)"
			}
		}
	}
	return text
}
