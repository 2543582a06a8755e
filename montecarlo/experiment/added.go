package experiment

import (
	"errors"
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/added"
)

// ErrUnknown is wrapped by the error for a name that this program does not have. A stored spec can name a part
// that only the program which wrote it has.
var ErrUnknown = errors.New("unknown")

// withAdded returns the built-in entries, followed by those of the user's program.
func withAdded[T any](parts []added.Part[T], builtIn []entry[T]) []entry[T] {
	for _, part := range parts {
		builtIn = append(builtIn, entry[T]{name: part.Name, description: part.Description, value: part.Value})
	}
	return builtIn
}

func addedProblems() []entry[family] {
	var all []entry[family]
	for _, part := range added.Problems {
		own := part.Value
		allows := func(n int) bool {
			f := own.Build(n)
			return f != nil && f.Dim() == n
		}
		all = append(all, entry[family]{name: part.Name, description: part.Description, value: family{
			dim:   len(own.Start),
			dims:  dimensions{text: fmt.Sprintf("not that; its own is %d", len(own.Start)), allows: allows},
			build: func(n int) problem.Function { return own.Build(n) },
			start: cycle(own.Start...),
		}})
	}
	return all
}

// paperRule is the name of the rule that belongs to the algorithm.
const paperRule = "paper"

func namedRules() []entry[func(algo.Method) algo.Rule] {
	return withAdded(added.Rules, []entry[func(algo.Method) algo.Rule]{{
		name:        paperRule,
		description: "that of the algorithm; a program in Go can add others",
	}})
}

// withNamedRule gives the method the rule that the spec names, if it names one.
func (s Spec) withNamedRule(m algo.Method) (algo.Method, error) {
	if s.Rule == "" || s.Rule == paperRule {
		return m, nil
	}
	build, err := find("rule", s.Rule, namedRules())
	if err != nil {
		return m, err
	}
	if m.Rule != nil {
		return m, fmt.Errorf("the rule %s cannot be combined with a rule that is given as text", s.Rule)
	}
	if err := m.Validate(); err != nil {
		return m, err
	}
	m.Rule = build(m.Resolved())
	if m.Rule == nil {
		return m, fmt.Errorf("the function of the rule %s returned nil", s.Rule)
	}
	return m, nil
}
