package algo_test

import (
	"math"
	"testing"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

// counting follows the paper's rule, counts its calls and keeps the last trial.
type counting struct {
	paper algo.Rule
	calls float64
	last  *algo.Trial
}

func (c *counting) Fresh() algo.Rule { return &counting{paper: c.paper, last: c.last} }

func (c *counting) Memory() wide.Float { return wide.Of(c.calls) }

func (c *counting) Judge(t algo.Trial) (bool, wide.Float) {
	c.calls++
	*c.last = t
	return c.paper.Judge(t)
}

func TestARuleKeepsStateForOneRunAndSeesTheStep(t *testing.T) {
	spec, err := experiment.Parse("--objective", "3*x^2+y^2", "--x0", "5,7", "--model", "taylor", "--p", "1")
	if err != nil {
		t.Fatal(err)
	}
	setup, err := spec.Setup()
	if err != nil {
		t.Fatal(err)
	}
	var last algo.Trial
	setup.Method.Rule = &counting{paper: setup.Method.PaperRule(), last: &last}
	runner, err := algo.NewRunner(setup)
	if err != nil {
		t.Fatal(err)
	}
	for run := range 2 {
		result, _ := runner.Run(t.Context(), 1, run, func(it *algo.Iteration) {
			if it.Memory != wide.Of(float64(it.K)) || it.NextMemory != wide.Of(float64(it.K+1)) {
				t.Fatalf("run %d, iteration %d: the memory goes from %v to %v", run, it.K, it.Memory, it.NextMemory)
			}
			exact := math.Abs(last.Predicted.Div(it.Actual).Float64()-1) < 1e-9
			if last.K != it.K || last.Length != it.Step.Length || !exact || last.Model.HessianNorm() != 6 {
				t.Fatalf("iteration %d: the rule saw %+v", it.K, last)
			}
		})
		if result.Status != algo.Converged {
			t.Errorf("run %d ended as %s", run, result.Status)
		}
	}
}
