package experiment_test

import (
	"fmt"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

func ExampleParse() {
	spec, _ := experiment.Parse("--p", "0.5", "--problem", "rosenbrock", "--gamma", "2")
	setup, _ := spec.Setup()
	fmt.Println(spec.Flags(), setup.X0)
	// Output: [--problem rosenbrock --p 0.5] [-1.2 1]
}
