package martingale_test

import (
	"fmt"
	"math/rand/v2"

	"github.com/trustwalk/trustwalk/martingale"
)

func ExampleClimbSurvival() {
	// A fair walk climbs one level for certain, but can take very long about it.
	fmt.Printf("exact %.5f, asymptotic %.5f\n",
		martingale.ClimbSurvival(0.5, 1, 1000)[1000], martingale.FairClimbTail(1, 1000))
	// Output: exact 0.02523, asymptotic 0.02523
}

func ExampleCoinTest() {
	// This coin alternates, so its share of heads is exactly ½. Given that the last toss
	// was heads, though, its chance is 0.
	test, last := make(martingale.CoinTest, 2), 0
	for !test.Below(0.5).Rejects(0.001) {
		test.Observe(last, last == 0)
		last = 1 - last
	}
	fmt.Println("refuted after", test.Total().N(), "tosses, at a share of", test.Total().Share())
	// Output: refuted after 32 tosses, at a share of 0.5
}

func ExampleDriftTest() {
	walk := martingale.Simulate(rand.New(rand.NewPCG(1, 2)), 10_000, martingale.Independent(0.45))
	test := martingale.DriftTest{Bound: 1}
	for k := 1; k < len(walk); k++ {
		if err := test.Observe(walk[k] - walk[k-1]); err != nil {
			panic(err)
		}
	}
	fmt.Println("not a submartingale:", test.Below(0).Rejects(0.001))
	fmt.Println("the drift may be −0.1:", test.Interval(0.001).Contains(-0.1))
	// Output:
	// not a submartingale: true
	// the drift may be −0.1: true
}
