package suite

import (
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Suite is the scenarios on which a claim about steps or paths is checked.
type Suite struct {
	Algorithms []algo.Algorithm
	Scenarios  func(*claim.Env) []claim.Scenario
}

// Runs is the number of runs of each scenario in a suite.
const Runs = 24

// FirstOrder is the suite of Algorithms 3.1 and 4.1.
func FirstOrder() Suite {
	return Suite{Algorithms: []algo.Algorithm{algo.Alg31, algo.Alg41}, Scenarios: firstOrder}
}

// SecondOrder is the suite of Algorithm 5.1.
func SecondOrder() Suite {
	return Suite{Algorithms: []algo.Algorithm{algo.Alg51}, Scenarios: secondOrder}
}

// BothOrders is the two suites together.
func BothOrders() Suite {
	return Suite{
		Algorithms: []algo.Algorithm{algo.Alg31, algo.Alg41, algo.Alg51},
		Scenarios:  func(e *claim.Env) []claim.Scenario { return append(firstOrder(e), secondOrder(e)...) },
	}
}

// Monitored completes a claim that is checked by its monitor on the suite. Any figures that
// are given come before the monitor's own.
func (s Suite) Monitored(c claim.Claim, figures ...func(*claim.Env) figure.Figure) claim.Claim {
	c.Algorithms = s.Algorithms
	c.Check = func(e *claim.Env) claim.Finding {
		f := e.Monitor(c.Monitor, Runs, s.Scenarios(e)...)
		for i, draw := range figures {
			f.Figures = slices.Insert(f.Figures, i, draw(e))
		}
		return f
	}
	return c
}

// firstOrder spreads Algorithms 3.1 and 4.1 over every problem, solver, adversary and
// admissible coin. Statements about steps and paths hold at any p, so one is below ½.
// A few more scenarios are made to come as close to a bound as a run can.
func firstOrder(e *claim.Env) []claim.Scenario {
	scenarios := Cross(e, "--tol 0 --iterations 400", []string{
		"--problem sphere",
		"--problem sphere --dim 1 --noise 1 --bad worst --eta1 0.9",
		"--problem sphere --dim 5 --algorithm 4.1 --noise 0.5 --bad random --coin bursty",
		"--problem quadratic --dim 3 --model taylor --solver cg --noise 1 --bad orthogonal",
		"--problem quadratic --bad stale --coin adaptive",
		"--problem rosenbrock --model taylor --solver exact",
		"--problem rosenbrock --dim 4 --algorithm 4.1 --model taylor --solver cg --bad random --gamma 1.5",
		"--problem rastrigin --model taylor --coin adaptive",
		"--problem rastrigin --dim 3 --noise 2 --bad random --eta0 0.1 --eta1 0.6",
		"--problem well --model taylor --solver exact --bad stale --eta2 0.1",
		"--problem hill --algorithm 4.1 --bad worst",
		"--problem hill --model taylor --solver cg --bad zero --gamma-inc 3 --gamma-dec 0.6",
		"--problem pendulums --dim 3 --model taylor --solver exact --noise 0.3",
		"--problem pendulums --dim 4 --bad orthogonal --coin bursty --delta-max 2",
	}, 0.35, 0.5, 0.8)
	for _, flags := range []string{
		// All numbers here are powers of 2, so the thresholds of ρ and of the radius test are met exactly.
		"--dim 1 --x0 48 --algorithm 4.1 --eta0 0.5 --eta1 0.75 --eta2 2 --eta3 1 --iterations 60",
		// A step to the minimizer with ‖g‖ = δ pays little more than Lemma 3.1 asks.
		"--dim 1 --x0 1 --model taylor --eta1 0.99 --bad zero --iterations 60",
		// Short steps down from a summit raise the gradient as fast as its Lipschitz constant allows.
		"--problem saddle --x0 0,1e-9 --delta0 1e-11 --eta2 20 --iterations 600 --p 1",
		// The radius goes far beyond the range of float64.
		"--problem rosenbrock --model taylor --solver exact --noise 1 --bad worst --iterations 2500 --p 0.2",
	} {
		scenarios = append(scenarios, Flags(e, "--tol 0", flags))
	}
	return scenarios
}

// secondOrder does the same for Algorithm 5.1.
func secondOrder(e *claim.Env) []claim.Scenario {
	scenarios := Cross(e, "--algorithm 5.1 --tol 0 --iterations 200", []string{
		"--problem saddle --bad hide",
		"--problem saddle --x0 0,0 --solver exact --noise 1 --bad worst --delta-max 1 --eta1 0.9",
		"--problem monkey --solver cg --bad invent --coin bursty",
		"--problem monkey --noise 0.5 --bad huge --coin adaptive --delta-max 1",
		"--problem valley --bad sideways --delta0 0.001 --delta-max 1",
		"--problem valley --x0 -1,0.1,1 --solver exact --noise 1 --bad stale --gamma 1.5 --delta-max 2",
		"--problem staircase --dim 5 --bad sideways --delta0 0.01 --delta-max 1",
		"--problem rosenbrock --solver exact",
		"--problem hill --solver cg --noise 0.2 --bad random --eta2 0.1 --delta-max 2",
		"--problem sphere --dim 1 --noise 1 --bad zero --eta1 0.5 --delta-max 0.5 --delta0 0.5",
	}, 0.35, 0.5, 0.8)
	for _, flags := range []string{
		// A step to the minimizer with τᵐ = δ = 1 pays little more than Lemma 5.4 asks.
		"--dim 1 --x0 1 --eta1 0.99 --bad zero --iterations 60",
		// The run stays at an exact saddle, where the whole decrease is of the order δ².
		"--problem saddle --x0 0,0 --bad hide --delta0 1e-200 --iterations 1500 --p 0.3",
	} {
		scenarios = append(scenarios, Flags(e, "--algorithm 5.1 --tol 0", flags))
	}
	return scenarios
}
