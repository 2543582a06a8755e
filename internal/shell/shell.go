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
