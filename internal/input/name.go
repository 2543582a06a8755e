package input

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// Key returns a name in the form that names are compared in: lower case, with - between words.
// An accent may be part of its letter or follow it, and a letter may have the full width of East Asian text.
func Key(name string) string {
	name = norm.NFC.String(width.Fold.String(name))
	return strings.Join(strings.Fields(strings.NewReplacer("_", " ", "−", "-", "–", "-").Replace(strings.ToLower(Trim(name)))), "-")
}

// Name returns the one of the choices that the text spells.
func Name(kind, text string, choices []string) (string, error) {
	name := Key(text)
	if slices.Contains(choices, name) {
		return name, nil
	}
	return "", fmt.Errorf("unknown %s %q%s; choose from %s", kind, text, Suggest(name, choices), brief(choices))
}

// brief lists names, with a numbered series cut to its ends.
func brief(names []string) string {
	stem := func(i int) string {
		if i < 0 || i >= len(names) || !strings.Contains(names[i], "-") {
			return strconv.Itoa(i)
		}
		return strings.TrimRight(names[i], "0123456789")
	}
	var kept []string
	for i, name := range names {
		if stem(i-1) != stem(i) || stem(i+1) != stem(i) || stem(i-5) != stem(i) && stem(i+5) != stem(i) {
			kept = append(kept, name)
		} else if kept[len(kept)-1] != "…" {
			kept = append(kept, "…")
		}
	}
	return strings.Join(kept, ", ")
}

// Names reads a list of the choices.
func Names(kind, text string, choices []string) ([]string, error) {
	parts, err := items(text)
	for i := 0; i < len(parts) && err == nil; i++ {
		parts[i], err = Name(kind, parts[i], choices)
	}
	return parts, err
}

// Suggest returns " (did you mean …?)" with the nearest of the choices.
func Suggest(name string, choices []string) string {
	if len(choices) == 0 || len(name) > 100 {
		return ""
	}
	distance := func(choice string) int {
		if name != "" && (strings.HasPrefix(choice, name) || strings.HasPrefix(name, choice) && len(choice) > 2) {
			return 1
		}
		return 2 * levenshtein.ComputeDistance(name, choice)
	}
	return " (did you mean " + slices.MinFunc(choices, func(a, b string) int { return cmp.Compare(distance(a), distance(b)) }) + "?)"
}
