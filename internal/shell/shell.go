// Package shell writes commands for a POSIX shell.
package shell

import (
	"regexp"
	"strings"
)

var harmless = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// Join returns the command line on which a shell finds exactly these words.
func Join(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		if quoted[i] = word; !harmless.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// Program is the name with which commands begin. A user's program sets its own, before the command line starts.
var Program = "trustwalk"

// Command returns the line that runs this program with the given arguments.
func Command(arguments ...string) string { return Join(append([]string{Program}, arguments...)...) }
