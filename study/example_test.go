package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study/threshold"
)

// A program calls a study as the command of the same name does, and gets the numbers and the figures.
func Example() {
	spec := experiment.Default()
	spec.GammaInc = 4
	spec.GammaDec = 0.5
	result, err := threshold.Run(context.Background(), threshold.Request{Spec: spec, Seed: 1, Precision: 0.05})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("Theory gives %.4f.\n", result.Theory)
	fmt.Println("The interval holds it:", result.Low <= result.Theory && result.Theory <= result.High)
	for _, f := range result.Page().Figures() {
		fmt.Println("Figure:", f.Title)
	}
	// Output:
	// Theory gives 0.3333.
	// The interval holds it: true
	// Figure: The drift of log δ changes sign at the threshold
}
