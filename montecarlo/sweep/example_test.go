package sweep_test

import (
	"context"
	"fmt"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
)

func ExampleRun() {
	plan := sweep.Plan{Base: experiment.Default(), Axes: []sweep.Axis{{Name: "p", Values: []string{"0.1", "0.9"}}}, Runs: 100}
	_ = sweep.Run(context.Background(), plan, sweep.Options{}, func(c sweep.Cell) error {
		fmt.Println(plan.Label(c.Spec), c.Summary.Count(algo.Converged), c.Summary.Count(algo.Stalled))
		return nil
	})
	// Output:
	// p = 0.1 0 100
	// p = 0.9 100 0
}
