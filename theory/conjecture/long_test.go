//go:build long

package conjecture_test

import "testing"

// With -v this prints the table of docs/conjecture.md.
func TestTheWholeTableOfSwings(t *testing.T) {
	for _, r := range references {
		r.compare(t, 200)
	}
}
