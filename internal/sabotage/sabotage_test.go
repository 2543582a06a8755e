package sabotage_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/sabotage"
	"github.com/trustwalk/trustwalk/theory"
)

// catches pairs each sabotage with claims that must notice it.
var catches = map[string][]string{
	"no-eta2":            {"lemma-3.1", "lemma-5.4", "complexity-exponent", "storm-decrease", "storm-potential"},
	"accept-uphill":      {"algorithm-3.1", "algorithm-noisy", "relaxed-decrease", "noise-collapse"},
	"no-growth":          {"coupling", "coupling-5.1", "complexity", "complexity-path", "tail-bound", "conjecture-step-1", "storm-coupling"},
	"shrink-faster":      {"climb-time", "ruin", "tail-rate", "conjecture-step-3", "conjecture-fails", "threshold-unequal"},
	"restart":            {"failure-below-half", "theorem-5.1-fails", "stall-rule"},
	"short-step":         {"assumption-3.1", "lemma-4.2", "travel-mean", "travel-tail"},
	"long-step":          {"lemma-3.2", "storm-success", "storm-rise", "conjecture-bounds", "conjecture-step-4"},
	"unbounded-hessian":  {"assumption-3.2", "unconditional-coin", "blow-up"},
	"inaccurate-models":  {"definition-3.1", "definition-5.2"},
	"weak-coin":          {"definition-3.2", "walk-drift", "theorem-4.1", "climb-tail", "conjecture-z", "conjecture-swings"},
	"lucky-coin":         {"theorem-4.1-fails", "lemma-4.1-fails", "threshold-random", "conjecture-step-2"},
	"unconditional-coin": {"lemma-4.1", "theorem-4.3", "gradient-5.1", "streams"},
	"float64":            {"rho-at-any-depth", "theorem-4.2"},
	"wrong-constants":    {"assumption-3.3", "ascent-pairs", "assumption-5.1", "lemma-5.2"},
	"no-eigenstep":       {"assumption-5.2", "saddle", "theorem-5.1", "conjecture-5.1"},
	"first-order-radius": {"algorithm-5.1"},
	"kick":               {"gradient-5.1"},
	"loose-tolerance":    {"statuses", "fast-paths"},
	"weak-estimates":     {"storm-threshold", "storm-time", "storm-samples"},
	"false-estimates":    {"storm-drift"},
	"loud-noise":         {"noise-floor", "noisy-ratio"},
	"no-relaxation":      {"relaxed-success", "noisy-ratio"},
	"lower-p":            {"jumps"},
	"shy-step":           {"solvers"},
	"wrong-hessian":      {"definition-5.1", "lemma-5.1", "lemma-5.3", "lemma-5.5"},
}

func verify(t *testing.T, ids []string, tamper func(algo.Setup) algo.Setup) {
	t.Helper()
	claims := slices.DeleteFunc(theory.Claims(), func(c theory.Claim) bool { return !slices.Contains(ids, c.ID) })
	require.Len(t, claims, len(ids))
	reports, err := theory.Verify(t.Context(), claims, theory.Options{Seed: 1, Effort: 0.25, Tamper: tamper})
	require.NoError(t, err)
	for _, r := range reports {
		assert.Equal(t, theory.Violated, r.Verdict, r.ID)
	}
}

func TestEverySabotageIsCaught(t *testing.T) {
	for _, s := range sabotage.All() {
		require.NotEmpty(t, catches[s.Name], s.Name)
		t.Run(s.Name, func(t *testing.T) { verify(t, catches[s.Name], s.Apply) })
	}
}

func TestEveryClaimCanFail(t *testing.T) {
	var tripped []string
	for _, ids := range catches {
		tripped = append(tripped, ids...)
	}
	for _, c := range theory.Claims() {
		assert.Contains(t, tripped, c.ID)
	}
}

// The kick leaves the liminf alone: each run comes as close to a stationary point as the claims ask.
func TestALimCanFailWhereTheLiminfPasses(t *testing.T) {
	want := map[string]theory.Verdict{
		"theorem-4.2":    theory.Consistent,
		"theorem-4.3":    theory.Violated,
		"theorem-5.1":    theory.Consistent,
		"conjecture-5.1": theory.Violated,
	}
	claims := slices.DeleteFunc(theory.Claims(), func(c theory.Claim) bool { return want[c.ID] == "" })
	reports, err := theory.Verify(t.Context(), claims, theory.Options{Seed: 1, Effort: 0.25, Tamper: sabotage.Named("kick").Apply})
	require.NoError(t, err)
	require.Len(t, reports, len(want))
	for _, r := range reports {
		assert.Equal(t, want[r.ID], r.Verdict, "%s: %s", r.ID, r.Reason)
	}
}
