package falsify

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem/formula"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// StatementID is the ID of the claim that a [Statement] makes.
const StatementID = "own-claim"

// Statement is a claim about each step of a run, as text: at every step at which When is true, so is Then. Both are
// conditions in the language of [formula.Expression]. An empty When is always true.
type Statement struct {
	When, Then string
}

// Claim returns the claim with its monitor. An error names the faulty expression by its flag.
func (s Statement) Claim() (claim.Claim, error) {
	if strings.TrimSpace(s.Then) == "" {
		return claim.Claim{}, errors.New("then: the conclusion is missing")
	}
	names := vocabulary()
	when, err := names.Condition(cmp.Or(s.When, "true"))
	if err != nil {
		return claim.Claim{}, fmt.Errorf("when: %w", err)
	}
	then, err := names.Condition(s.Then)
	if err != nil {
		return claim.Claim{}, fmt.Errorf("then: %w", err)
	}
	var used []int
	for i := range names.Variables {
		if when.Uses(i) || then.Uses(i) {
			used = append(used, i)
		}
	}
	statement := "At every step, " + s.Then + "."
	if s.When != "" {
		statement = "At every step, if " + s.When + ", then " + s.Then + "."
	}
	return claim.Claim{
		ID:        StatementID,
		Title:     "Your own claim",
		Statement: statement,
		Method: "Both conditions are evaluated in interval arithmetic, with a margin for rounding around each variable. " +
			"A counterexample is a step at which the hypothesis is true and the conclusion false throughout those margins.",
		Predicted:   "no exception",
		Algorithms:  []algo.Algorithm{algo.Alg31, algo.Alg41, algo.Alg51, algo.Storm},
		AllowsNoise: true,
		Monitor: func(c claim.Constants) claim.Monitor {
			return &textMonitor{text: s.Then, when: when.Judge(), then: then.Judge(), reader: newReader(c, used)}
		},
	}, nil
}

// textMonitor checks a [Statement] along one run.
type textMonitor struct {
	text       string
	when, then *formula.Judge
	reader     *reader

	// undecided counts the steps at which rounding or an unknown variable left it open whether the claim is true.
	undecided int64
	// doubt describes the first of them that may well be a counterexample.
	doubt string
	// nearness says how near a step has come to both meeting the hypothesis and failing the conclusion, from 0 to 1.
	nearness float64
}

func (m *textMonitor) Check(it *algo.Iteration) claim.Check {
	if m.reader.unknown != "" {
		return claim.NotApplicable()
	}
	values := m.reader.read(it)
	when, then := m.when.Step(values), m.then.Step(values)
	nearness := min(1/when.Use, then.Use)
	if nearness > m.nearness && nearness < 1-claim.Rounding {
		m.nearness = nearness
	}
	switch {
	case when.Truth < formula.Undecided:
	case when.Truth == formula.True && then.Truth == formula.False:
		return claim.Graded(m.text+", but "+m.describe(), false, then.Use)
	case when.Truth == formula.True && then.Truth >= formula.TrueAtATie:
		return claim.Graded(m.text, true, then.Use)
	case then.Truth < formula.TrueAtATie:
		m.undecided++
		if reason := reasonToDoubt(when, then); reason != "" && m.doubt == "" {
			m.doubt = fmt.Sprintf("at iteration %d %s", it.K, reason)
		}
	}
	return claim.NotApplicable()
}

// Doubt implements [claim.Doubter].
func (m *textMonitor) Doubt() string { return m.doubt }

// reasonToDoubt says why an undecided step may well be a counterexample. It is empty if the step only lacks digits.
func reasonToDoubt(when, then formula.Judgement) string {
	switch {
	case when.Truth == formula.True && then.Truth == formula.FalseAtATie:
		return "the sides of the conclusion were equal to rounding, and it is false if they are really equal; " +
			"try <= or >= in place of a strict inequality"
	case when.Truth == formula.TrueAtATie && then.Truth <= formula.FalseAtATie:
		return "the sides of the hypothesis were equal to rounding, and the claim is false if they are really equal; " +
			"try < or > in the hypothesis"
	case when.Truth >= formula.TrueAtATie && then.Undefined:
		return "the conclusion was undefined, as a root of a negative number is, or rho where the model predicts " +
			"no decrease; let the hypothesis leave such steps out"
	}
	return ""
}

// values returns what the statement has read at the last step.
func (m *textMonitor) values() []Value {
	all := m.reader.named()
	for _, total := range append(m.when.Totals(), m.then.Totals()...) {
		value := Value{Name: total.Text, Number: total.Value}
		if !slices.Contains(all, value) {
			all = append(all, value)
		}
	}
	return all
}

func (m *textMonitor) describe() string {
	var parts []string
	for _, v := range m.values() {
		parts = append(parts, v.Name+" = "+v.String())
	}
	return cmp.Or(strings.Join(parts, ", "), "it is false")
}

// Flags returns the words that give the statement on a command line.
func (s Statement) Flags() []string {
	var words []string
	if s.When != "" {
		words = append(words, "--when", s.When)
	}
	if s.Then != "" {
		words = append(words, "--then", s.Then)
	}
	return words
}
