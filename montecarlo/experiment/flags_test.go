package experiment_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

func TestEachFlagSetsTheFieldOfItsNameAndComesBackUnchanged(t *testing.T) {
	for _, p := range experiment.Parameters() {
		// Each value needs all of its digits.
		text, inJSON := "0.30000000000000004,-1e-300", "[0.30000000000000004,-1e-300]"
		switch {
		case p.Number != nil:
			text, inJSON = "0.30000000000000004", "0.30000000000000004"
		case p.Count != nil:
			text, inJSON = "9223372036854775807", "9223372036854775807"
		case p.Word != nil:
			text, inJSON = "word", `"word"`
		case p.Switch != nil:
			text, inJSON = "true", "true"
		}
		flags := []string{"--" + p.Name, text}
		if p.Switch != nil {
			flags = flags[:1]
		}
		spec, err := experiment.Parse(flags...)
		require.NoError(t, err, p.Name)
		assert.Equal(t, text, p.Text(spec))
		assert.Equal(t, flags, spec.Flags())

		want := experiment.Default()
		require.NoError(t, json.Unmarshal([]byte(`{"`+strings.ReplaceAll(p.Name, "-", "_")+`":`+inJSON+`}`), &want))
		assert.Equal(t, want, spec, p.Name)
	}
}

func TestAParameterIsDerivedIfItsZeroStandsForADefault(t *testing.T) {
	for _, p := range experiment.Parameters() {
		// A number or a switch that is 0 or off by default means just that, unless its help names another default.
		startsEmpty := p.Text(experiment.Spec{}) == p.Text(experiment.Default())
		standsForMore := p.Word != nil || strings.Contains(p.Usage, "(default: ") || p.Group == experiment.OfConstants
		assert.Equal(t, startsEmpty && standsForMore, p.Derived, p.Name)
	}
}

func TestTheCommonParametersAreThoseOfAFirstExperiment(t *testing.T) {
	var common []string
	for _, p := range experiment.Parameters() {
		if p.Common {
			common = append(common, p.Name)
		}
	}
	assert.Equal(t, strings.Fields("problem objective x0 algorithm bad gamma tol iterations p"), common)
}

// The order numbers the cells of a stored sweep.
func TestPVariesFastestAndTheEstimatesNext(t *testing.T) {
	var names []string
	for _, p := range experiment.Parameters() {
		names = append(names, p.Name)
	}
	want := strings.Fields("no-skip estimates bad-estimates estimate-error estimate-accuracy relax relax-factor beta p")
	assert.Equal(t, want, names[len(names)-len(want):])
}

func TestChoicesAreListedWithWhatTheyMean(t *testing.T) {
	for name, one := range map[string]string{
		"problem": "more-wild-53", "algorithm": "4.1", "solver": "cg", "model": "l1", "bad": "stale", "coin": "bursty",
		"design": "uniform",
	} {
		p, _ := experiment.Lookup(name)
		assert.True(t, slices.ContainsFunc(p.Choices, func(c experiment.Choice) bool {
			return c.Name == one && c.Description != ""
		}), name)
	}
}

func TestFlagsThatCannotBeReadAreNamed(t *testing.T) {
	for flags, cause := range map[string]string{
		"--p 0.5 --heat 1": `unknown flag "--heat"`,
		"--no-skip --p":    "--p needs a value",
		"--p half":         `p cannot be "half"`,
		"--dim 1a":         `dim cannot be "1a"`,
		"--x0 a,1":         `x0 cannot be "a,1"`,
		"--x0 1,a":         `x0 cannot be "1,a"`,
	} {
		_, err := experiment.Parse(strings.Fields(flags)...)
		assert.ErrorContains(t, err, cause)
	}
	assert.Equal(t, 0.2, specFrom(t, "--p 0.1 --p 0.2").P, "the later value wins")
}
