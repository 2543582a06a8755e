package sabotage

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// A misjudgement takes the place of a sound rule, which it may consult.
type misjudgement func(m algo.Method, sound algo.Rule, t algo.Trial) (accept bool, next wide.Float)

func ignoreMeasure(_ algo.Method, sound algo.Rule, t algo.Trial) (bool, wide.Float) {
	t.Measure = math.Inf(1)
	return sound.Judge(t)
}

func acceptAll(_ algo.Method, sound algo.Rule, t algo.Trial) (bool, wide.Float) {
	_, next := sound.Judge(t)
	return !math.IsNaN(t.Rho), next
}

func neverGrow(_ algo.Method, sound algo.Rule, t algo.Trial) (bool, wide.Float) {
	accept, next := sound.Judge(t)
	return accept, wide.Min(next, t.Radius)
}

func shrinkTwice(m algo.Method, sound algo.Rule, t algo.Trial) (bool, wide.Float) {
	accept, next := sound.Judge(t)
	if next.Less(t.Radius) {
		next = next.Scale(m.Shrink)
	}
	return accept, next
}

func restart(m algo.Method, sound algo.Rule, t algo.Trial) (bool, wide.Float) {
	accept, next := sound.Judge(t)
	if next.Below(1e-30) {
		next = wide.Of(m.Delta0)
	}
	return accept, next
}

// rule returns a sabotage that breaks the setup's rule, which is the user's if there is one, and else the paper's.
func rule(judge misjudgement) func(algo.Setup) algo.Setup {
	return func(s algo.Setup) algo.Setup {
		broken := brokenRule{method: s.Method, sound: s.Method.Rule, judge: judge}
		if broken.sound == nil {
			broken.sound = s.Method.PaperRule()
		}
		s.Method.Rule = broken
		return s
	}
}

type brokenRule struct {
	method algo.Method
	sound  algo.Rule
	judge  misjudgement
}

// Judge implements [algo.Rule].
func (b brokenRule) Judge(t algo.Trial) (bool, wide.Float) { return b.judge(b.method, b.sound, t) }

// Fresh implements [algo.StatefulRule], so that a rule with a memory keeps one for each run, and still shows it.
func (b brokenRule) Fresh() algo.Rule {
	if stateful, ok := b.sound.(algo.StatefulRule); ok {
		b.sound = stateful.Fresh()
	}
	if remembering, ok := b.sound.(algo.MemoryRule); ok {
		return brokenMemoryRule{Rule: b, sound: remembering}
	}
	return b
}

type brokenMemoryRule struct {
	algo.Rule
	sound algo.MemoryRule
}

// Memory implements [algo.MemoryRule].
func (b brokenMemoryRule) Memory() wide.Float { return b.sound.Memory() }
