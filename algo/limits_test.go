package algo_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
)

// Each rule that ends a run, or allows a jump, is tried just inside and just outside its documented limit.

func runnerOf(t *testing.T, s algo.Setup) *algo.Runner {
	t.Helper()
	r, err := algo.NewRunner(s)
	require.NoError(t, err)
	return r
}

func statusAtStart(t *testing.T, s algo.Setup) algo.Status {
	t.Helper()
	return runnerOf(t, s).Result().Status
}

func TestARunConvergesWhereItsMeasureIsAtMostTheTolerance(t *testing.T) {
	// Here ‖∇f‖ = 8 and τ = 2.
	for algorithm, measure := range map[algo.Algorithm]float64{algo.Alg31: 8, algo.Alg41: 8, algo.Alg51: 2} {
		s := exactLinear(problem.Quadratic(1, 4), 2)
		s.Method.Algorithm, s.Stop.Tol = algorithm, measure
		assert.Equal(t, algo.Converged, statusAtStart(t, s))
		s.Stop.Tol *= 0.999
		assert.Empty(t, statusAtStart(t, s))
	}
	s := exactLinear(problem.Sphere(1), 0)
	s.Stop.PastFloor = true
	assert.Empty(t, statusAtStart(t, s), "without a tolerance no run converges")
	s.Stop.Iterations = 0
	assert.Equal(t, algo.Censored, statusAtStart(t, s))
}

// stallFraction returns the greatest δ/L at which Markov's inequality for some moment of the sum of all further radii
// puts the chance of covering the distance L below 10⁻⁹.
func stallFraction(p, grow, shrink float64) float64 {
	best := 0.0
	for alpha := 0.01; alpha < 50; alpha += 0.01 {
		phi := p*math.Pow(grow, alpha) + (1-p)*math.Pow(shrink, alpha)
		if phi >= 1 {
			break
		}
		moment := 1 / (1 - phi)
		if alpha > 1 {
			moment = math.Pow(1-math.Pow(phi, 1/alpha), -alpha)
		}
		best = max(best, math.Pow(1e-9/moment, 1/alpha))
	}
	return best
}

type ownSolver struct{ subproblem.Cauchy }

func TestARunStallsBelowTheRadiusThatTheBoundGives(t *testing.T) {
	for name, c := range map[string]struct {
		algorithm algo.Algorithm
		bad       model.Adversary
		p, grow   float64
		distance  float64 // L = min{(μ − tol)/(2κ), rμ/2}, with ‖∇f‖ = 8, τ = 2, tol = 1, κ = 4 and, for Flip, r = ⅛
	}{
		"always rejected": {algorithm: algo.Alg31, bad: model.Zero{}, p: 0.1, grow: 2, distance: 7. / 8},
		"flipped":         {algorithm: algo.Alg41, bad: model.Flip{}, p: 0.35, grow: 2, distance: 0.5},
		"unequal factors": {algorithm: algo.Alg31, bad: model.Worst{}, p: 0.55, grow: 1.2, distance: 7. / 8},
		"second order":    {algorithm: algo.Alg51, bad: model.Zero{}, p: 0.2, grow: 2, distance: 1. / 8},
	} {
		s := exactLinear(problem.Quadratic(1, 4), 2)
		s.Models = model.Controlled{P: c.p, Good: model.Linear{}, Bad: c.bad}
		s.Method.Algorithm, s.Method.Grow, s.Stop.Tol = c.algorithm, c.grow, 1
		radius := c.distance * stallFraction(c.p, c.grow, 0.5)
		s.Method.Delta0 = 1.02 * radius
		assert.Empty(t, statusAtStart(t, s), name)
		s.Method.Delta0 = 0.97 * radius
		assert.Equal(t, algo.Stalled, statusAtStart(t, s), name)
	}
}

func TestARunStallsOnlyWhereTheBoundIsProved(t *testing.T) {
	status := func(change func(s *algo.Setup)) algo.Status {
		s := exactLinear(problem.Sphere(1), 2)
		s.Models = model.Controlled{P: 0.45, Good: model.Linear{}, Bad: model.Flip{}}
		s.Method.Delta0, s.Stop.Tol = 1e-300, 1e-6
		change(&s)
		return statusAtStart(t, s)
	}
	for _, solver := range []subproblem.Solver{subproblem.CG{}, subproblem.Exact{}, subproblem.Eigenstep{}} {
		assert.Equal(t, algo.Stalled, status(func(s *algo.Setup) { s.Method.Solver = solver }))
	}
	for name, change := range map[string]func(s *algo.Setup){
		"no tolerance":     func(s *algo.Setup) { s.Stop.Tol = 0 },
		"switched off":     func(s *algo.Setup) { s.Stop.NoStall = true },
		"above threshold":  func(s *algo.Setup) { s.Method.Grow = 2.5 },
		"own solver":       func(s *algo.Setup) { s.Method.Solver = subproblem.Eigenstep{Or: ownSolver{}} },
		"flipped, 5.1":     func(s *algo.Setup) { s.Method.Algorithm = algo.Alg51 },
		"on the threshold": func(s *algo.Setup) { s.Models = model.Controlled{P: 0.5, Good: model.Linear{}, Bad: model.Zero{}} },
	} {
		assert.Empty(t, status(change), name)
	}
}

func TestPrecisionIsExhaustedAtTheResolutionOfTheGradient(t *testing.T) {
	// On ½x² + cos y − 1 at (t, π), ‖∇f‖ is about t, and four roundings of y are 4π·2⁻⁵².
	for factor, want := range map[float64]algo.Status{0.97: algo.PrecisionExhausted, 1.03: ""} {
		s := exactLinear(problem.Saddle(), factor*100*4*math.Pi*0x1p-52, math.Pi)
		s.Method.Eta2 = 100
		assert.Equal(t, want, statusAtStart(t, s))
		assert.Equal(t, want, statusAtStart(t, exactLinear(problem.Sphere(1), factor*1e-140)))
	}
	s := exactLinear(problem.Saddle(), 0, 0)
	s.Method.Algorithm = algo.Alg51
	assert.Empty(t, statusAtStart(t, s), "at a saddle, τ is far above the resolution")
}

func TestInAlgorithm51BothTheGradientAndTauMustBeAtTheResolution(t *testing.T) {
	// Next to the origin the resolution is 10⁻¹⁴⁰.
	for _, c := range []struct {
		curvature, x float64
		want         algo.Status
	}{
		{curvature: 1, x: 1e-140, want: algo.PrecisionExhausted},
		{curvature: 100, x: 0.5e-140},
		{curvature: -1e-140, want: algo.PrecisionExhausted},
		{curvature: -2e-140},
	} {
		s := exactLinear(problem.Quadratic(1, c.curvature), c.x)
		s.Method.Algorithm = algo.Alg51
		assert.Equal(t, c.want, statusAtStart(t, s), "%+v", c)
	}
}

// shifted is an objective in one variable whose gradient is moved by 1024 to the right.
type shifted struct{ problem.Known }

func (s shifted) Gradient(g, x []float64) { s.Known.Gradient(g, []float64{x[0] - 1024}) }

// One rounding away from the minimizer, the gradient is always below its resolution. It costs two gradients to find
// that out, so without κ_Lg the run does so only up to a curvature of 8·10⁹.
func TestTheFloorIsLookedForAtAnyKnownCurvatureAndAtAModerateUnknownOne(t *testing.T) {
	const x = 1024 * (1 + 0x1p-52)
	status := func(f problem.Function) algo.Status { return statusAtStart(t, exactLinear(f, x)) }
	assert.Equal(t, algo.PrecisionExhausted, status(shifted{problem.Quadratic(1, 1e15)}))
	assert.Equal(t, algo.PrecisionExhausted, status(smoothOnly{shifted{problem.Quadratic(1, 7.9e9)}}))
	assert.Empty(t, status(smoothOnly{shifted{problem.Quadratic(1, 8.1e9)}}))
}

func TestSampledModelsEndWhereTheRadiusIsOneRoundingOfX(t *testing.T) {
	for x, radius := range map[float64]float64{8: 8 * 0x1p-52, 0: 1e-140} {
		s := exactLinear(problem.Func(1, problem.Slope(1).Value), x)
		s.Models = model.Func(nil)
		s.Method.Delta0 = 1.03 * radius
		assert.Empty(t, statusAtStart(t, s))
		s.Method.Delta0 = 0.97 * radius
		assert.Equal(t, algo.PrecisionExhausted, statusAtStart(t, s))
		s.Stop.PastFloor = true
		assert.Empty(t, statusAtStart(t, s))
	}
}

func TestARunIsUnboundedPastTheDocumentedDepth(t *testing.T) {
	withoutConstants := struct{ problem.Smooth }{problem.Slope(1)}
	for depth, f := range map[float64]problem.Function{1e9 * (1 + 3): problem.Slope(1), 1e100: withoutConstants} {
		for factor, want := range map[float64]error{1: nil, 1.001: algo.ErrUnbounded} {
			s := exactLinear(f, -3)
			s.Method.Delta0, s.Method.DeltaMax = factor*depth-3, factor*depth
			r := runnerOf(t, s)
			r.Step()
			assert.ErrorIs(t, r.Result().Err, want)
		}
	}
}

// A jump is as long as it can be. It ends at the next checkpoint, or where a run of heads would leave the zone.
func TestEachJumpIsAsLongAsTheZoneAllows(t *testing.T) {
	taylor := model.Controlled{P: 0.5, Good: model.Taylor{Noise: 3}, Bad: model.Worst{}}
	quadratic := model.Controlled{P: 0.5, Good: model.FullyQuadratic{Noise: 3}, Bad: model.Zero{}}
	const huge = 1e30 // No step moves such an x.
	gradient := math.Abs(math.Sin(huge))
	// For Algorithm 5.1 on the pendulum, κ_bfg = 3, κ_eh = 3 + κ_Lh, κ_eg = 6 + κ_Lh/2 and κ_ef = 4.5 + κ_Lh/6.
	const lh = 1 + 4*math.Sqrt2
	tau := max(gradient, -math.Cos(huge))
	for name, c := range map[string]struct {
		algorithm   algo.Algorithm
		models      model.Controlled
		x, deltaMax float64
		zone        float64
	}{
		"x must not move":   {algorithm: algo.Alg31, models: taylor, x: -3, deltaMax: 16, zone: 3 * 0x1p-55},
		"δ must not be cut": {algorithm: algo.Alg31, models: taylor, x: huge, deltaMax: 1e-9, zone: 1e-9 / 1.05},
		"first order": { // (1 − η₁)‖∇f‖/(8(κ_eg + κ_ef + κ_bhm + η₂))
			algorithm: algo.Alg41, models: taylor, x: huge, deltaMax: 16, zone: 0.7 * gradient / (8 * (13 + 8 + 5 + 4)),
		},
		"second order": { // (1 − η₁)τ/(8(1 + κ_eτ + η₂ + κ_ef)), with κ_eτ = κ_eh + κ_eg δ_max + κ_eh κ_bfg
			algorithm: algo.Alg51, models: quadratic, x: huge, deltaMax: 0.5,
			zone: 0.7 * tau / (8 * (1 + (3 + lh) + (6+lh/2)*0.5 + (3+lh)*3 + 4 + (4.5 + lh/6))),
		},
	} {
		s := exactLinear(problem.Pendulums(1), c.x)
		s.Models, s.Skip = c.models, algo.Jump
		s.Stop = algo.Stop{Iterations: 700, PastFloor: true}
		s.Method = algo.Method{Algorithm: c.algorithm, Eta1: 0.3, Eta2: 4, Grow: 1.05, Shrink: 1 / 1.05,
			DeltaMax: c.deltaMax}
		// The depth of the start tells apart two zones that differ by 1 %.
		for _, depth := range []float64{30.2, 30.8} {
			s.Method.Delta0 = c.zone / math.Pow(1.05, depth)
			r := runnerOf(t, s)
			jumps := 0
			for run := range 8 {
				_, err := r.Run(t.Context(), 1, run, func(it *algo.Iteration) {
					levels := int64(math.Floor((math.Log(c.zone) - it.Radius.Log()) / math.Log(1.05)))
					want := min(levels, algo.NextCheckpoint(it.K)-it.K, 700-it.K)
					if want < 12 {
						want = 0
					}
					if it.At.X[0] == c.x && it.Skipped != want {
						t.Fatalf("%s: %d iterations are skipped at k = %d, not %d", name, it.Skipped, it.K, want)
					}
					jumps += int(min(it.Skipped, 1))
				})
				require.NoError(t, err)
			}
			assert.Greater(t, jumps, 20, name)
		}
	}
}

func TestNoJumpIsMadeWhereItIsSwitchedOffOrNotProved(t *testing.T) {
	skipped := func(change func(s *algo.Setup)) int64 {
		s := exactLinear(problem.Sphere(1), 2)
		s.Models, s.Skip = model.Controlled{P: 0.4, Good: model.Taylor{}, Bad: model.Flip{}}, algo.Jump
		s.Method.Delta0, s.Stop = 1e-300, algo.Stop{Iterations: 200, PastFloor: true}
		change(&s)
		var sum int64
		_, err := runnerOf(t, s).Run(t.Context(), 1, 0, func(it *algo.Iteration) { sum += it.Skipped })
		require.NoError(t, err)
		return sum
	}
	assert.Positive(t, skipped(func(*algo.Setup) {}))
	for name, change := range map[string]func(s *algo.Setup){
		"switched off":   func(s *algo.Setup) { s.Skip = algo.NoSkip },
		"a budget":       func(s *algo.Setup) { s.Stop.Evaluations = 1000 },
		"own solver":     func(s *algo.Setup) { s.Method.Solver = ownSolver{} },
		"flipped, 5.1":   func(s *algo.Setup) { s.Method.Algorithm = algo.Alg51 },
		"no constants":   func(s *algo.Setup) { s.Problem = struct{ problem.Smooth }{problem.Sphere(1)} },
		"no bad model":   func(s *algo.Setup) { s.Models = model.Controlled{P: 1, Good: model.Linear{}, Bad: model.Zero{}} },
		"at a minimizer": func(s *algo.Setup) { s.X0[0] = 1e-140 },
	} {
		assert.Zero(t, skipped(change), name)
	}
}

func TestARunWhoseGoodModelsPromiseNothingSinksOnlySoFar(t *testing.T) {
	s := exactLinear(problem.Sphere(1), 1)
	s.Models = model.Controlled{P: 0, Good: model.Linear{Noise: math.Inf(1)}, Bad: model.Zero{}}
	s.Stop = algo.Stop{Iterations: 1e9, Tol: 1e-6}
	r := runnerOf(t, s)
	result, err := r.Run(t.Context(), 1, 0, nil)
	require.NoError(t, err)
	require.Equal(t, algo.Stalled, result.Status)
	require.NoError(t, r.Sink(t.Context(), 1e9))
	assert.EqualValues(t, 65_536, r.Snapshot().K)
}
