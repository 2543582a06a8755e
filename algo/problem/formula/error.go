package formula

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Error is a fault at one place in a formula.
type Error struct {
	Text    string
	Column  int // in characters, from 1
	Message string
}

// Error shows the formula around the fault, with a caret under it.
func (e *Error) Error() string {
	text := []rune(strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' ' // so that the caret stays in line
	}, e.Text))
	from := min(max(0, e.Column-40), len(text))
	return fmt.Sprintf("column %d of the formula: %s\n  %s\n  %*s", e.Column, e.Message, string(text[from:min(len(text), from+76)]), e.Column-from, "^")
}

// faults keeps the first fault that is found in a text.
type faults struct {
	text string
	err  error
}

// failAt reports a fault at an offset in bytes.
func (f *faults) failAt(offset int, message string) {
	if f.err == nil {
		f.err = &Error{Text: f.text, Column: utf8.RuneCountInString(f.text[:offset]) + 1, Message: message}
	}
}
