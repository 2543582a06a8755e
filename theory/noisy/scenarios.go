package noisy

import (
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// controlled begins the flags of STORM with controlled estimates.
const controlled = "--algorithm storm --estimates controlled"

func firstOrder() []algo.Algorithm { return []algo.Algorithm{algo.Storm, algo.Alg31, algo.Alg41} }

// shrinkingSuite has estimates that are accurate with probability β.
func shrinkingSuite() suite.Suite { return suite.Suite{Algorithms: firstOrder(), Scenarios: shrinking} }

// boundedSuite has errors that do not shrink.
func boundedSuite() suite.Suite { return suite.Suite{Algorithms: firstOrder(), Scenarios: bounded} }

// wholeSuite has both, and Algorithm 5.1 too.
func wholeSuite() suite.Suite {
	return suite.Suite{
		Algorithms: append(firstOrder(), algo.Alg51),
		Scenarios: func(e *claim.Env) []claim.Scenario {
			second := suite.Flags(e, "--algorithm 5.1 --problem saddle --bad hide --tol 0 --iterations 200",
				"--estimates controlled --beta 0.8 --estimate-error 0.01 --bad-estimates deceive")
			return slices.Concat(shrinking(e), bounded(e), []claim.Scenario{second})
		},
	}
}

func scenarios(e *claim.Env, common string, setups ...string) []claim.Scenario {
	var all []claim.Scenario
	for _, flags := range setups {
		all = append(all, suite.Flags(e, common, flags))
	}
	return all
}

func shrinking(e *claim.Env) []claim.Scenario {
	return scenarios(e, controlled+" --beta 0.8 --estimate-error 0.01 --tol 0 --iterations 300",
		"--problem sphere --bad-estimates deceive",
		"--problem sphere --dim 1 --noise 1 --bad worst --eta1 0.9 --estimate-error 3",
		"--problem quadratic --dim 3 --model taylor --solver cg --noise 1 --bad orthogonal --estimate-error 1e-4",
		"--problem rosenbrock --model taylor --solver exact --bad-estimates random --estimate-error 1e-12",
		"--problem pendulums --bad random --coin bursty --bad-estimates deceive --beta 0.6 --gamma 1.5",
		"--problem well --estimates gaussian --estimate-error 0.5 --beta 0.5 --noise 0.5 --gamma-inc 3",
		"--problem hill --algorithm 3.1 --bad stale --bad-estimates deceive --relax 1e-6",
		"--problem rastrigin --algorithm 4.1 --eta0 0.1 --eta1 0.6 --estimate-error 1",
		// A step to the minimizer with ‖g‖ = δ pays little more than is asked.
		"--dim 1 --x0 1 --model taylor --eta1 0.99 --bad zero --estimate-error 0.001 --iterations 60",
		// The radius goes far beyond the range of float64.
		"--p 0.3 --beta 0.6 --delta0 1e-300 --iterations 600",
	)
}

func bounded(e *claim.Env) []claim.Scenario {
	return scenarios(e, "--estimates bounded --estimate-error 1e-4 --relax-factor 2 --tol 0 --iterations 300",
		"--problem sphere --bad-estimates deceive --eta1 0.01 --p 0.6",
		"--problem sphere --dim 1 --noise 1 --bad worst --eta1 0.9 --bad-estimates reject",
		"--problem quadratic --dim 3 --model taylor --solver cg --noise 1 --bad orthogonal",
		"--problem rosenbrock --model taylor --solver exact --relax-factor 3 --bad-estimates deceive",
		"--problem pendulums --algorithm storm --bad random --coin bursty --gamma 1.5",
		"--problem well --algorithm 4.1 --eta0 0.1 --eta1 0.6 --relax-factor 0.5 --noise 0.5",
		"--dim 1 --x0 1 --model taylor --eta1 0.99 --bad zero --iterations 60",
		// The errors and the relaxation cancel, and leave a decrease far beyond the range of float64.
		"--bad-estimates reject --p 0.2 --delta0 1e-300 --iterations 600",
	)
}

// gradientAt works ‖∇f‖ out again from the last iterate of a run.
func gradientAt(s claim.Scenario, r algo.Result) float64 {
	measure, _ := recompute.MeasureAt(s.Setup.Problem, r.X, false)
	return measure
}
