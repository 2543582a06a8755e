package experiment_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/logistic"
	"github.com/trustwalk/trustwalk/algo/problem/morewild"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

// A stored experiment holds names and leaves defaults out. What each name and each default stands for is therefore
// part of the format, and these tests write that out.

func specFrom(t *testing.T, flags string) experiment.Spec {
	t.Helper()
	spec, err := experiment.Parse(strings.Fields(flags)...)
	require.NoError(t, err, flags)
	return spec
}

func setupFrom(t *testing.T, flags string) algo.Setup {
	t.Helper()
	setup, err := specFrom(t, flags).Setup()
	require.NoError(t, err, flags)
	return setup
}

func TestTheDefaultExperimentIsTheSphereAtThreeQuarters(t *testing.T) {
	setup := setupFrom(t, "")
	assert.Equal(t, algo.Stop{Iterations: 10_000, Tol: 1e-6}, setup.Stop)
	assert.Equal(t, algo.Jump, setup.Skip)
	assert.Equal(t, algo.NewMethod(algo.Alg31).Resolved(), setup.Method.Resolved())
	assert.Equal(t, model.Controlled{P: 0.75, Coin: model.Independent{}, Good: model.Linear{}, Bad: model.Flip{}}, setup.Models)
}

func TestEachProblemHasItsFunctionAndItsStart(t *testing.T) {
	regression := func(n int) problem.Function {
		features, labels := logistic.Generate(1000, n, 1)
		f, err := logistic.New(features, labels, 0.01)
		require.NoError(t, err)
		return f
	}
	for flags, want := range map[string]algo.Setup{
		"sphere":             {Problem: problem.Sphere(2), X0: []float64{10, 10}},
		"sphere --x0 1,2,3":  {Problem: problem.Sphere(3), X0: []float64{1, 2, 3}},
		"quadratic":          {Problem: problem.Quadratic(2, 1000), X0: []float64{1, 1}},
		"rosenbrock --dim 3": {Problem: problem.Rosenbrock(3), X0: []float64{-1.2, 1, -1.2}},
		"rastrigin":          {Problem: problem.Rastrigin(2), X0: []float64{3.3, -2.4}},
		"well":               {Problem: problem.Well(2), X0: []float64{1.5, -1}},
		"hill":               {Problem: problem.Hill(2), X0: []float64{0.5, -0.1}},
		"tail":               {Problem: problem.Tail(2), X0: []float64{1, 1}},
		"pendulums --dim 4":  {Problem: problem.Pendulums(4), X0: []float64{3, 2.5, -1, 3}},
		"slope":              {Problem: problem.Slope(2), X0: []float64{0, 0}},
		"saddle":             {Problem: problem.Saddle(), X0: []float64{1, 0}},
		"monkey":             {Problem: problem.Monkey(), X0: []float64{0.1, 0.05}},
		"valley":             {Problem: problem.Valley(), X0: []float64{0.02, 0, 0.04}},
		"staircase":          {Problem: problem.Staircase(3), X0: []float64{0.02, 0, 0.02 + 0.2/3, 0, 0.02 + 0.4/3, 0, 0.04}},
		"ramp":               {Problem: problem.Ramp(), X0: []float64{1, 0}},
		"staircase --dim 3":  {Problem: problem.Staircase(1), X0: []float64{0.02, 0, 0.04}},
		"xy2":                {Problem: problem.XY2(), X0: []float64{0.5, 1}},
		"logistic":           {Problem: regression(5), X0: make([]float64, 5)},
		"logistic --x0 1,2":  {Problem: regression(2), X0: []float64{1, 2}},
	} {
		got := setupFrom(t, "--problem "+flags)
		assert.True(t, assert.ObjectsAreEqual(want.Problem, got.Problem), flags)
		assert.InDeltaSlice(t, want.X0, got.X0, 1e-15, flags)
	}
	for _, name := range []string{"sphere", "quadratic", "rastrigin", "well", "hill", "tail", "pendulums", "slope"} {
		assert.Len(t, setupFrom(t, "--dim 1 --problem "+name).X0, 1)
	}
	assert.Len(t, setupFrom(t, "--problem rosenbrock").X0, 2)
	for flags, i := range map[string]int{"--problem more-wild-1": 1, "--problem more-wild-53": 53} {
		want, err := morewild.Get(i)
		require.NoError(t, err)
		got := setupFrom(t, flags)
		assert.Equal(t, want.X0, got.X0)
		assert.Equal(t, want.Function.Value(want.X0), got.Problem.Value(got.X0))
	}
	assert.Equal(t, []float64{0, 0}, setupFrom(t, "--objective x*y").X0)
	assert.Equal(t, []float64{0, 0, 0}, setupFrom(t, "--objective x*y --dim 3").X0)
	assert.Equal(t, 6.0, setupFrom(t, "--objective x*y --x0 1,1").Problem.Value([]float64{2, 3}))
}

func TestOnesOwnExamplesAreFitted(t *testing.T) {
	spec := specFrom(t, "--problem logistic --data table.csv")
	spec.Examples = &experiment.Examples{Features: [][]float64{{2}}, Labels: []float64{-1}}
	setup, err := spec.Setup()
	require.NoError(t, err)
	assert.InEpsilon(t, math.Log(1+math.Exp(6))+0.01*9/2, setup.Problem.Value([]float64{3}), 1e-14)
	spec.Examples.Labels[0] = 3
	_, err = spec.Setup()
	assert.ErrorContains(t, err, "label")
}

func TestEachModelGetsItsSettings(t *testing.T) {
	controlled := func(good model.Source, bad model.Adversary, coin model.Coin) model.Source {
		return model.Controlled{P: 0.75, Coin: coin, Good: good, Bad: bad}
	}
	linear, flip, fair := model.Linear{}, model.Flip{}, model.Independent{}
	for flags, want := range map[string]model.Source{
		"--noise 2":                             controlled(model.Linear{Noise: 2}, flip, fair),
		"--noise 2 --model taylor":              controlled(model.Taylor{Noise: 2}, flip, fair),
		"--noise 2 --algorithm 5.1":             controlled(model.FullyQuadratic{Noise: 2}, flip, fair),
		"--bad zero":                            controlled(linear, model.Zero{}, fair),
		"--bad random":                          controlled(linear, model.Random{}, fair),
		"--bad orthogonal":                      controlled(linear, model.Orthogonal{}, fair),
		"--bad stale":                           controlled(linear, model.Stale{}, fair),
		"--bad worst":                           controlled(linear, model.Worst{}, fair),
		"--bad hide":                            controlled(linear, model.Hide{}, fair),
		"--bad invent":                          controlled(linear, model.Invent{}, fair),
		"--bad huge":                            controlled(linear, model.Huge{}, fair),
		"--bad sideways":                        controlled(linear, model.Sideways{Tilt: 0.1}, fair),
		"--bad sideways --tilt .01":             controlled(linear, model.Sideways{Tilt: 0.01}, fair),
		"--bad throttle":                        controlled(linear, model.Throttle{Ratio: 1. / 16}, fair),
		"--bad throttle --throttle 3 --gamma 4": controlled(linear, model.Throttle{Ratio: 1. / 64}, fair),
		"--coin bursty":                         controlled(linear, flip, model.Bursty{}),
		"--coin unconditional":                  controlled(linear, flip, model.Unconditional{}),
		"--coin adaptive --eta2 3":              controlled(linear, flip, model.Adaptive{Eta2: 3}),
		"--coin adaptive --algorithm 5.1 --model linear": controlled(linear, flip, model.Adaptive{Eta2: 1, SecondOrder: true}),

		"--model interpolation":                            sampled.Fit{Kind: sampled.Linear, Design: sampled.Gaussian},
		"--model quadratic --samples 7":                    sampled.Fit{Kind: sampled.Quadratic, Design: sampled.Gaussian, Samples: 7},
		"--model frobenius --reuse":                        sampled.Fit{Kind: sampled.Frobenius, Design: sampled.Gaussian, Reuse: true},
		"--model l1 --design uniform":                      sampled.Fit{Kind: sampled.Sparse, Design: sampled.Uniform},
		"--model differences":                              sampled.Differences{Fault: 0.1},
		"--model differences --fault 0":                    sampled.Differences{},
		"--model differences --fault 1":                    sampled.Differences{Fault: 1},
		"--model subsample --problem logistic":             sampled.Subsample{Batch: 1},
		"--model subsample --problem logistic --batch .01": sampled.Subsample{Batch: 0.01},
	} {
		assert.Equal(t, want, setupFrom(t, flags).Models, flags)
	}
}

func TestTheMethodGetsItsSettings(t *testing.T) {
	setup := setupFrom(t, "--algorithm 4.1 --solver cg --gamma 4 --eta0 .2 --eta1 .3 --eta2 5 --eta3 2 --delta0 6 --delta-max 7 "+
		"--tol .5 --iterations 8 --no-stall --no-skip")
	assert.Equal(t, algo.Method{
		Algorithm: algo.Alg41, Solver: subproblem.CG{}, Grow: 4, Shrink: 0.25,
		Eta0: 0.2, Eta1: 0.3, Eta2: 5, Eta3: 2, Delta0: 6, DeltaMax: 7,
	}, setup.Method)
	assert.Equal(t, algo.Stop{Iterations: 8, Tol: 0.5, NoStall: true}, setup.Stop)
	assert.Equal(t, algo.NoSkip, setup.Skip)

	setup = setupFrom(t, "--gamma-inc 3 --gamma-dec .7 --past-floor")
	assert.Equal(t, []float64{3, 0.7}, []float64{setup.Method.Grow, setup.Method.Shrink})
	assert.True(t, setup.Stop.PastFloor)

	for name, want := range map[string]subproblem.Solver{
		"cauchy": subproblem.Eigenstep{Or: subproblem.Cauchy{}},
		"cg":     subproblem.Eigenstep{Or: subproblem.CG{}},
		"exact":  subproblem.Exact{},
	} {
		assert.Equal(t, want, setupFrom(t, "--algorithm 5.1 --solver "+name).Method.Solver)
	}
}

func TestASetupIsTakenUpToEachLimitAndRefusedPastItWithTheCause(t *testing.T) {
	for _, flags := range []string{
		"--dim 100000", "--dim 2000 --model taylor", "--dim 2000 --model differences", "--dim 50 --model l1",
		"--dim 51 --model interpolation", "--model l1 --samples 5000", "--model l1 --samples 1", "--gamma 1.01",
		"--tilt .99", "--eta3 1", "--eta3 .01", "--objective x --kappa-lg .01", "--model differences --p 7",
	} {
		setupFrom(t, flags)
	}
	for flags, cause := range map[string]string{
		"--dim 100001":                              "100000, not 100001",
		"--dim -1":                                  "not -1",
		"--dim 3 --x0 1,2":                          "3 coordinates to match dim, not 2",
		"--problem rosenbrock --dim 1":              "dim is 1, but the dimension of rosenbrock is 2 or more",
		"--problem valley --x0 1,2":                 "x0 has 2 coordinate",
		"--problem valley --dim 4":                  "valley is 3",
		"--problem staircase --dim 4":               "odd",
		"--problem staircase --dim 1":               "odd",
		"--problem more-wild-0":                     "unknown problem",
		"--problem more-wild-54":                    "unknown problem",
		"--problem 7":                               "choose from sphere, quadratic",
		"--problem logistic --data a.csv":           "not been read",
		"--problem logistic --dim 2001":             "too many variables",
		"--problem logistic --dim 2000 --tol -1":    "tol must be",
		"--objective x*y --x0 1":                    "2 coordinates for this formula, not 1",
		"--objective 1/x":                           "finite at x0",
		"--objective x+":                            "",
		"--algorithm 6":                             "unknown algorithm",
		"--solver dogleg":                           "unknown solver",
		"--model cubic":                             "unknown model",
		"--bad evil":                                "unknown bad model",
		"--coin loaded":                             "unknown coin",
		"--model l1 --design sobol":                 "unknown design",
		"--gamma 1":                                 "gamma must be",
		"--gamma Inf":                               "gamma must be",
		"--eta3 1.01":                               "eta3 must be",
		"--eta3 -1":                                 "eta3 must be",
		"--p 1.01":                                  "p must be",
		"--noise -.01":                              "noise must be",
		"--noise Inf":                               "noise must be",
		"--throttle -1":                             "throttle must be",
		"--throttle Inf":                            "throttle must be",
		"--tilt 0":                                  "tilt must be",
		"--tilt 1":                                  "tilt must be",
		"--dim 2001 --model taylor":                 "at most 2000, not 2001",
		"--dim 2001 --bad huge":                     "at most 2000, not 2001",
		"--dim 2001 --model differences":            "not 2001",
		"--dim 51 --model l1":                       "up to 50, not 51",
		"--model l1 --samples 5001":                 "to 5000, not 5001",
		"--model differences --samples -1":          "to 5000, not -1",
		"--model quadratic --samples 4":             "at least 5",
		"--model l1 --batch 0":                      "batch",
		"--model l1 --fault 1.01":                   "fault",
		"--model l1 --fault -.01":                   "fault",
		"--model subsample":                         "finite sum",
		"--kappa-lh 1":                              "constants of its own",
		"--objective x --kappa-lg -1":               "must be positive",
		"--objective x --kappa-lh -1":               "must be positive",
		"--objective x --kappa-bfg -1":              "must be positive",
		"--dim 2001 --algorithm 5.1 --model linear": "at most 2000, not 2001",
	} {
		spec := specFrom(t, flags)
		_, err := spec.Setup()
		assert.ErrorContains(t, err, cause, flags)
		_, err = spec.Resolved()
		assert.ErrorContains(t, err, cause, flags)
	}
	spec := experiment.Default()
	spec.X0 = make([]float64, 100_001)
	_, err := spec.Setup()
	assert.ErrorContains(t, err, "not 100001")
	spec.X0 = spec.X0[1:]
	_, err = spec.Setup()
	assert.NoError(t, err)
}

func TestResolvedWritesOutTheDefaultsThatDependOnOthers(t *testing.T) {
	for flags, added := range map[string]string{
		"--algorithm 4.1 --gamma 4": "--dim 2 --x0 10,10 --model linear --gamma-inc 4 --gamma-dec .25 --eta0 .1 --eta3 .25",
		"--objective x --model l1":  "--dim 1 --x0 0 --samples 2 --gamma-inc 2 --gamma-dec .5 --eta0 .1 --eta3 1",
		"--model subspace --toss --bad throttle": "--dim 2 --x0 10,10 --subspace-dim 1 --throttle 4 " +
			"--gamma-inc 2 --gamma-dec .5 --eta0 .1 --eta3 1",
	} {
		want := specFrom(t, flags+" "+added)
		if want.Objective != "" {
			want.Problem = ""
		}
		got, err := specFrom(t, flags).Resolved()
		require.NoError(t, err)
		assert.Equal(t, want.Flags(), got.Flags())
	}
}

func TestAParameterIsUsedOnlyWhereItHasAnEffect(t *testing.T) {
	all := strings.Fields("p bad coin noise tilt samples design reuse batch fault problem data label eta3 gamma")
	for flags, used := range map[string]string{
		"":                                     "p bad coin noise problem gamma",
		"--bad sideways --algorithm 4.1":       "p bad coin noise tilt problem eta3 gamma",
		"--model l1 --bad sideways":            "samples design reuse problem gamma",
		"--model l1 --toss":                    "samples design reuse problem gamma",
		"--model subspace":                     "problem gamma",
		"--model subspace --toss":              "p bad coin problem gamma",
		"--model subsample --problem logistic": "batch problem data label gamma",
		"--model differences --problem logistic --objective x": "fault gamma",
	} {
		spec := specFrom(t, flags)
		got := slices.DeleteFunc(slices.Clone(all), func(name string) bool { return !spec.Uses(name) })
		assert.Equal(t, strings.Fields(used), got, flags)
	}
}
