package own_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/own"
)

func TestWhichResultsSurviveARule(t *testing.T) {
	classical := []string{
		"--accept", "rho > 0", "--next-radius", "if(rho >= 0.75, 2*delta, if(rho >= 0.25, delta, delta/4))",
	}
	growsIf := func(condition, otherwise string) []string {
		return []string{"--next-radius", "if(rho >= eta1 and " + condition + ", 2*delta, " + otherwise + ")"}
	}
	paper := growsIf("g >= delta", "delta/2")
	for _, c := range []struct {
		id      string
		flags   []string
		verdict claim.Verdict
		reason  string
	}{
		{"algorithm-3.1", paper, claim.Holds, ""},
		{"lemma-4.2", paper, claim.Holds, ""},
		{"algorithm-3.1", classical, claim.Inconclusive, "does not apply"},
		{"lemma-3.2", classical, claim.Holds, ""},
		{"lemma-3.1", append([]string{"--problem", "hill"}, classical...), claim.Violated, "does not survive"},
		{"lemma-4.2", append([]string{"--problem", "hill"}, classical...), claim.Inconclusive, "the rest needs"},
		{"theorem-4.2", append([]string{"--p", "0.6"}, classical...), claim.Inconclusive, "threshold 0.6667"},
		{"theorem-4.2", append([]string{"--p", "0.8"}, classical...), claim.Consistent, ""},
		{"theorem-4.2", growsIf("g >= 1e9*delta", "delta/2"), claim.Inconclusive, "does not carry over"},
		// Each growth is paid for, but the radius does not tend to 0.
		{"lemma-3.1", growsIf("g >= delta and k < 3", "delta*(1 - 1/(k+2)^2)"), claim.Inconclusive, "the rest needs"},
	} {
		spec, err := experiment.Parse(append([]string{"--iterations", "300"}, c.flags...)...)
		require.NoError(t, err)
		x, err := own.New(spec)
		require.NoError(t, err)
		claims := slices.DeleteFunc(theory.Claims(), func(other claim.Claim) bool { return other.ID != c.id })
		evidence, err := x.Weigh(t.Context(), claims)
		require.NoError(t, err)
		reports, err := x.Verify(t.Context(), claims, evidence, claim.Options{Seed: 1})
		require.NoError(t, err)
		assert.Equal(t, c.verdict, reports[0].Verdict, "%v: %s", c, reports[0].Reason)
		assert.Contains(t, reports[0].Reason, c.reason, c)
	}
}
