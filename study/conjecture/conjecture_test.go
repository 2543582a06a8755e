package conjecture

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/theory"
)

func quickWork() work {
	return work{Request: Request{Seed: 1, Epsilon: 0.05}, effort: 0.25, advance: func(int) {}}
}

func TestTheTableCoversEveryHypothesisOfTheProof(t *testing.T) {
	listed := map[string][]string{}
	for _, h := range hypotheses() {
		listed[h.File] = append(listed[h.File], strings.Split(h.Names, ", ")...)
		assert.True(t, slices.ContainsFunc(theory.Claims(), func(c theory.Claim) bool { return c.ID == h.Claim }), h.Claim)
	}
	fields := func(file, record string) []string {
		source, err := os.ReadFile(filepath.Join("..", "..", "proof", file))
		require.NoError(t, err)
		_, body, found := strings.Cut(string(source), "Record "+record+" ")
		require.True(t, found, record)
		body, _, _ = strings.Cut(body, "}.")
		var names []string
		for _, match := range regexp.MustCompile(`(?m)^  (\w+) :`).FindAllStringSubmatch(body, -1) {
			names = append(names, match[1])
		}
		return names
	}
	// The ranges of the parameters are not a property of runs.
	assert.ElementsMatch(t, append(fields("Statement.v", "trust_region"), "probably_accurate"),
		append(listed["Statement.v"], "parameters"))
	assert.ElementsMatch(t, fields("Algorithm.v", "realization"), listed["Algorithm.v"])
}

func TestTheRegimesShowInSwingsAndInThePhaseDiagram(t *testing.T) {
	result := &Result{}
	require.NoError(t, quickWork().studyRegimes(t.Context(), result))
	assert.GreaterOrEqual(t, result.Swings[0].Busiest.Crossings, 10)
	assert.LessOrEqual(t, result.Swings[1].Busiest.Crossings, 2)
	assert.LessOrEqual(t, result.Swings[2].Busiest.Crossings, 2)
	marks := 0
	for _, cell := range result.Phases {
		if cell.Throttled {
			marks++
			assert.Less(t, cell.P, 1/(1+cell.Gamma)+0.01)
		}
		if cell.P > 0.55 || cell.P < 0.35 {
			assert.Equal(t, cell.P > 0.5, cell.Converged.Share > 0.5, cell)
		}
	}
	assert.GreaterOrEqual(t, marks, 8)
	for _, f := range result.regimesSection().Figures {
		assert.NoError(t, f.Validate(), f.Name)
	}
}

func TestTheHuntFindsSwingsOnlyBelowTheTurn(t *testing.T) {
	hunts, err := quickWork().huntAll(t.Context(), []experiment.Spec{onRamp(0.1, 2, 50_000), onRamp(0.4, 2, 10_000)})
	require.NoError(t, err)
	assert.GreaterOrEqual(t, hunts[0].Best.Busiest.Crossings, 4)
	assert.LessOrEqual(t, hunts[1].Best.Busiest.Crossings, 2)
}

func TestTheReportOpensWithTheAnswerUnlessRunsContradictIt(t *testing.T) {
	spec := DefaultSpec()
	spec.Iterations = 20
	result, err := Run(t.Context(), Request{Spec: &spec, Ps: []float64{0.5, 1}, Seed: 1, Preset: study.Quick})
	require.NoError(t, err)
	require.NoError(t, result.Err())
	assert.Equal(t, "The answer", result.Page().Sections[0].Paragraphs[0].Label)
	for _, h := range result.Hypotheses {
		assert.Contains(t, []theory.Verdict{theory.Holds, theory.Consistent}, h.Verdict, h.Claim)
	}

	// Without bad models no run crosses, so that row is folded away.
	tables := result.evidenceSection().Tables
	require.Len(t, tables, 2)
	assert.Len(t, tables[0].Rows, 1)
	assert.True(t, tables[1].Folded)
	assert.Contains(t, result.evidenceLegend(nil), "In 1 of the 2 experiments no run crossed")

	result.others[0].Verdict = theory.Violated
	assert.ErrorIs(t, result.Err(), study.ErrViolated)
	assert.Equal(t, "Warning", result.Page().Sections[0].Paragraphs[0].Label)
	assert.Contains(t, result.Text(200), "These runs contradict")
}
