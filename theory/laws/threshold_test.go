package laws

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/estimate"
	"github.com/trustwalk/trustwalk/algo/model"
)

// none stands for a setup whose threshold has no formula.
const none = -1

func assertThreshold(t *testing.T, want float64, s algo.Setup, name string) {
	t.Helper()
	got, known := Threshold(s)
	assert.Equal(t, want != none, known, name)
	assert.InDelta(t, max(want, 0), got, 1e-12, name)
}

func TestTheThresholdWithExactValues(t *testing.T) {
	// In three variables cos θ is uniform on [−1, 1]. So with η₁ = 0.5 a random direction enlarges the radius with the
	// chance ¼, and with η₀ = 0.1 it keeps the radius with the chance 0.2.
	const random = "--bad random --dim 3 --eta1 0.5"
	for flags, want := range map[string]float64{
		"":                                0.5,
		"--bad orthogonal --gamma-inc 4":  1. / 3,
		"--bad worst --coin adaptive":     0.5,
		"--coin bursty":                   1. / 3,
		"--coin unconditional --p 0.5":    none,
		"--bad stale":                     none,
		"--algorithm 5.1 --bad zero":      0.5,
		"--algorithm 5.1 --bad flip":      none,
		"--algorithm 5.1 " + random:       none,
		random:                            (0.75 - 0.25) / (1 + 0.75 - 0.25),
		random + " --eta0 0.1":            (0.55 - 0.25) / (1 + 0.55 - 0.25),
		random + " --gamma-inc 4":         (0.75 - 0.5) / (2 + 0.75 - 0.5),
		random + " --gamma-inc 16":        0,
		"--next-radius if(rho>0,delta,1)": none,
	} {
		assertThreshold(t, want, scenarioOf(t, flags).Setup, flags)
	}
}

func TestAThresholdNeedsACoinAndGoodModelsThatAreAlwaysAccurate(t *testing.T) {
	nested := model.Controlled{P: 0.99, Good: model.Linear{}, Bad: model.Zero{}}
	unstated := model.Func(model.Linear{}.Model)
	for name, c := range map[string]struct {
		models model.Source
		want   float64
	}{
		"no coin":             {models: model.Linear{}, want: none},
		"no good model named": {models: model.Controlled{Bad: model.Zero{}}, want: 0.5},
		"an unknown accuracy": {models: model.Controlled{Good: unstated, Bad: model.Zero{}}, want: none},
		"often accurate":      {models: model.Controlled{Good: nested, Bad: model.Zero{}}, want: none},
	} {
		assertThreshold(t, c.want, algo.Setup{Method: algo.NewMethod(algo.Alg31), Models: c.models}, name)
	}
}

func TestTheThresholdWithNoisyValues(t *testing.T) {
	for flags, want := range map[string]float64{
		"":                                      0.625,
		"--beta 0.5":                            1,
		"--beta 0.49":                           none,
		"--gamma-inc 4":                         1 / 2.4,
		"--coin bursty":                         0.625 / 1.375,
		"--bad-estimates deceive":               0.5,
		"--bad-estimates deceive --bad zero":    0.625,
		"--bad-estimates deceive --gamma-inc 4": 2.0 / 9,
		"--bad-estimates deceive --gamma-inc 4 --beta 0.6": 0,
		"--bad-estimates deceive --beta 0.5":               none,
		"--bad-estimates random --gamma-inc 4 --bad worst": 7.0 / 24,
		"--bad-estimates deceive --beta 0.3":               none,
		"--estimates gaussian --beta 0.01":                 0.5,
		"--bad random":                                     none,
		"--relax 1e-9":                                     none,
		"--algorithm 5.1 --bad zero":                       none,
		"--estimates gaussian":                             0.5,
		"--estimates gaussian --beta 0":                    none,
		"--estimates bounded":                              none,
	} {
		s := scenarioOf(t, "--algorithm storm --estimates controlled --beta 0.8", flags)
		assertThreshold(t, want, s.Setup, flags)
	}
}

func TestExactEstimatesLeaveTheThresholdAsItIs(t *testing.T) {
	s := scenarioOf(t, "--gamma-inc 4").Setup
	s.Estimates = estimate.Exact{}
	assertThreshold(t, 1./3, s, "")
}
