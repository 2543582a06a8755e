package cli

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study/audit"
	"github.com/trustwalk/trustwalk/study/compare"
	"github.com/trustwalk/trustwalk/study/conjecture"
	"github.com/trustwalk/trustwalk/study/minimize"
	"github.com/trustwalk/trustwalk/study/threshold"
	"github.com/trustwalk/trustwalk/study/verify"
)

// A command takes its parameters and their choices from package experiment, so a new one needs no edit here.
func TestFlagsFollowTheParameters(t *testing.T) {
	for name, takes := range map[string]func(experiment.Parameter) bool{
		"run":        everything,
		"sweep":      everything,
		"verify":     verify.Takes,
		"falsify":    verify.Takes,
		"threshold":  threshold.Takes,
		"conjecture": conjecture.Takes,
		"audit":      audit.Takes,
		"compare":    compare.Takes,
		"minimize":   minimize.Takes,
	} {
		cmd, _, err := newRoot(&watch{}).Find([]string{name})
		require.NoError(t, err)
		for _, p := range experiment.Parameters() {
			require.NotEmpty(t, p.Group, p.Name)
			added := cmd.Flags().Lookup(p.Name)
			require.Equal(t, takes(p), added != nil, "%s --%s", name, p.Name)
			if added != nil {
				assert.Equal(t, input.Choices(p), added.Value.(*flag).choices, "%s --%s", name, p.Name)
			}
		}
		assert.True(t, takes(experiment.Parameter{Name: "new", Group: experiment.OfObjective}), name)
		hasModels := name != "compare" && name != "minimize"
		assert.Equal(t, hasModels, takes(experiment.Parameter{Name: "new", Group: experiment.OfModels}), name)
	}
}

func TestTheCodeListsNoParametersOrAdversaries(t *testing.T) {
	// These have a meaning of their own on the command line: a file is read, or giving one changes what is done.
	special := []string{"data", "label", "ignore", "problem", "objective", "dim", "p"}
	special = append(special, "model", "model-command", "toss", "bad", "coin")
	names := parameterNames(func(p experiment.Parameter) bool { return !slices.Contains(special, p.Name) })
	bad, _ := experiment.Lookup("bad")
	names = append(names, input.Choices(bad)...)
	files, err := filepath.Glob("*.go")
	require.NoError(t, err)
	for _, file := range files {
		source, err := os.ReadFile(file)
		require.NoError(t, err)
		for _, name := range names {
			named := bytes.Contains(source, []byte(strconv.Quote(name)))
			assert.False(t, named && !strings.HasSuffix(file, "_test.go"), "%s names %s", file, name)
		}
	}
}
