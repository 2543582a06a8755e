package setting_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study/internal/setting"
)

func resolved(t *testing.T, flags string) experiment.Spec {
	spec, err := experiment.Parse(strings.Fields(flags)...)
	require.NoError(t, err)
	spec, err = spec.Resolved()
	require.NoError(t, err)
	return spec
}

func words(specs ...experiment.Spec) string {
	var text string
	for _, p := range setting.Of(specs...).Paragraphs("") {
		text += p.Label + ": " + p.Text + "\n"
	}
	return text
}

func TestTheDefaultIsToldInSentences(t *testing.T) {
	text := words(resolved(t, ""))
	for _, part := range []string{"sphere", "(10, 10)", "is 3.1", "p = 0.75", "linear", "flip", "‖∇f‖ is at most 10⁻⁶", "10,000"} {
		assert.Contains(t, text, part)
	}
	assert.NotContains(t, text, "--")
	assert.NotContains(t, words(resolved(t, "--model interpolation")), "coin")
}

// A parameter that is added later is tried here too.
func TestEachParameterThatIsUsedChangesTheWords(t *testing.T) {
	bases := []string{"", "--algorithm 4.1 --bad sideways", "--model quadratic", "--model subspace", "--bad throttle",
		"--estimates gaussian --estimate-error 0.1 --beta 0.9", "--model differences"}
	for _, flags := range bases {
		base := resolved(t, flags)
		for _, p := range experiment.Parameters() {
			changed, value := base, "7"
			if p.Switch != nil {
				value = "true"
			}
			require.NoError(t, p.Set(&changed, value))
			// In a resolved spec the two factors stand for gamma.
			if changed.Uses(p.Name) && p.Name != "gamma" {
				assert.NotEqual(t, words(base), words(changed), "--%s with %q", p.Name, flags)
			}
		}
	}
}

func TestAGridIsToldWithAllItsValues(t *testing.T) {
	specs := []experiment.Spec{resolved(t, "--gamma 2 --model quadratic"), resolved(t, "--gamma 4 --p 0.6")}
	text := words(specs...)
	assert.Contains(t, text, "factor 2 or 4")
	assert.Contains(t, text, "p = 0.6.", "the first cell has no p")
	assert.Equal(t, "Algorithm 3.1 on the problem sphere", setting.Of(specs...).Subject())
}

func TestNumbersReadAsInAPaper(t *testing.T) {
	for x, want := range map[float64]string{0: "0", -100: "−100", -1234567: "−1,234,567", 0.25: "0.25", 1e-6: "10⁻⁶",
		-2.5e-8: "−2.5·10⁻⁸", 1e15: "10¹⁵", 1.1e-5: "1.1·10⁻⁵"} {
		assert.Equal(t, want, setting.Number(x), fmt.Sprint(x))
	}
}
