package laws

import (
	"math"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/check"
	"github.com/trustwalk/trustwalk/theory/internal/recompute"
	"github.com/trustwalk/trustwalk/theory/internal/suite"
)

// The proof. Let U = ln γ_inc and D = ln(1/γ_dec), so that p₀ = D/(U + D), and put Φ = min{ln(δ/β), U}.
// Φ starts at U, its greatest value, and a fall of β only raises it. No iteration lowers it by more than D,
// and a good model at δ < β raises it by U, by the coupling. With n such models among the first k,
// n(U + D) − kD ≤ 0, which is n ≤ p₀k. Every other good model has δ ≥ β, and the squares of all radii sum to S at most.

func complexityPath() claim.Claim {
	everywhere := suite.FirstOrder()
	return suite.Suite{
		Algorithms: everywhere.Algorithms,
		Scenarios:  func(e *claim.Env) []claim.Scenario { return append(everywhere.Scenarios(e), nearPathBound(e)...) },
	}.Monitored(claim.Claim{
		ID:        "complexity-path",
		Title:     "Good models are few until the gradient is small",
		Predicted: "good ≤ p₀k + S/β²",
		Statement: `
			Let $ε$ be the least $‖∇f‖$ so far, $b$ the coupling's radius for it, $β = min{b, δ₀/γ_inc}$, and $S$ Lemma
			3.1's bound on $Σδ²$. Let $p₀$ be the threshold, which is $½$ for the paper's factors. On every path, at most
			$p₀k$ of the first $k$ models are good and meet a radius below the $β$ of their time. Hence at most
			$p₀k + S/β²$ are good at all. (The argument is that of Gratton, Royer, Vicente and Zhang, and the constants
			are this project's.)`,
		Assumes: []claim.Assumption{claim.BoundedBelow, claim.LipschitzGradient, claim.BoundedModels},
		RestsOn: []string{"lemma-3.1", "coupling"},
		Method: `
			Both counts are checked at each good model, with the value of $f$ at the iterate in place of $f_*$. Runs at
			$p = p₀$ come near both bounds, in their long excursions to tiny radii. They do so by the term $p₀k$; the
			term $S/β²$ is as loose as the constants of Lemma 3.1 and of the coupling.`,
		Monitor: fewGoodModels,
	})
}

// nearPathBound has runs at the threshold, with parameters that make S/β² small.
func nearPathBound(e *claim.Env) []claim.Scenario {
	const common = "--problem tail --dim 1 --bad zero --eta1 0.5 --eta2 4 --delta0 0.05 --tol 0 --iterations 8000"
	return []claim.Scenario{
		suite.Flags(e, common, "--p 0.5"),
		suite.Flags(e, common, "--gamma-inc 2 --gamma-dec 0.125 --p 0.75"),
	}
}

// smallRadius returns the β of the statement, given ε.
func smallRadius(c *claim.Constants, eps float64) float64 { return min(c.B(eps), c.Delta0/c.Grow) }

func fewGoodModels(c claim.Constants) claim.Monitor {
	threshold := martingale.CriticalP(c.Grow, c.Shrink)
	leastGradient := math.Inf(1)
	var start, noise, good, goodAndSmall float64
	return claim.MonitorFunc(func(it *algo.Iteration) claim.Check {
		if it.K == 0 {
			start = it.At.Value()
		}
		leastGradient = min(leastGradient, recompute.Norm(it.At.Grad))
		if it.Accepted {
			noise += recompute.ValueNoise(it.At)
		}
		beta := smallRadius(&c, leastGradient)
		if it.Coin != model.Heads || !(beta > 0) {
			return claim.NotApplicable()
		}
		good++
		if it.Radius.Below(beta) {
			goodAndSmall++
		}
		share := threshold * float64(it.K+1)
		squares := check.SquaredRadii(&c, start-it.Next.Value()+noise)
		return claim.AtMost("the good models at radii below β ≤ p₀k", goodAndSmall, share).
			And(claim.AtMost("all good models ≤ p₀k + S/β²", good, share+squares/beta/beta))
	})
}
