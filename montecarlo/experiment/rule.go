package experiment

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/textrule"
)

func (s Spec) hasTextRule() bool { return s.Accept != "" || s.NextRadius != "" || s.NextMemory != "" }

// withRule gives a method the rule that the spec has as text, if it has one.
func (s Spec) withRule(m algo.Method) (algo.Method, error) {
	if !s.hasTextRule() {
		return m, nil
	}
	text := textrule.Text{Accept: s.Accept, NextRadius: s.NextRadius, Memory: s.Memory, NextMemory: s.NextMemory}
	rule, err := textrule.New(m, text)
	m.Rule = rule
	return m, err
}
