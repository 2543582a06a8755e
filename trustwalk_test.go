package trustwalk

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/added"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/figure"
)

func TestAPartThatIsInvalidOrTakenIsRefused(t *testing.T) {
	for cause, parts := range map[string][]Part{
		"taken": {
			Problem("more-wild-7", "", problem.Sphere(1), 1),
			Model("l1", "", model.Linear{}),
			Adversary("flip", "", model.Zero{}),
			Coin("bursty", "", model.Bursty{}),
			Rule("paper", "", algo.Method.PaperRule),
			Claim(theory.Claims()[0]),
		},
		"lower-case": {{}, Model("My model", "", model.Linear{}), Model("a,b", "", model.Linear{}), Coin("7", "", nil)},
		"nil":        {Model("a", "", nil), Rule("a", "", nil), Family("a", "", nil, 1)},
		"start":      {Problem("a", "", problem.Sphere(1)), Problem("a", "", problem.Sphere(1), 1, 2)},
		"Monitor":    {Claim(theory.Claim{ID: "a"})},
	} {
		for _, part := range parts {
			assert.ErrorContains(t, part.register(), cause, part.name)
		}
	}
}

func TestAFamilyHasTheDimensionsThatItBuilds(t *testing.T) {
	t.Cleanup(func() { added.Problems = nil })
	even := Family("even", "", func(n int) problem.Smooth {
		if n%2 == 1 {
			return nil
		}
		return problem.Sphere(n)
	}, 1, 2)
	require.NoError(t, even.register())
	assert.ErrorContains(t, even.register(), "taken")

	spec := experiment.Default()
	spec.Problem = "even"
	spec.Dim = 4
	setup, err := spec.Setup()
	require.NoError(t, err)
	assert.Equal(t, []float64{1, 2, 1, 2}, setup.X0)
	spec.Dim = 3
	_, err = spec.Setup()
	assert.ErrorContains(t, err, "dim is 3")
}

func TestTheExtensionChoosesTheFormatOfAFigure(t *testing.T) {
	dir := t.TempDir()
	f := figure.Figure{Title: "A line", Series: []figure.Series{figure.Level("half", 0.5, 0, 1)}}
	for name, mark := range map[string]string{"f.svg": "<svg", "f.PNG": "\x89PNG", "f.pdf": "%PDF", "f.csv": "half"} {
		require.NoError(t, SaveFigure(filepath.Join(dir, name), f))
		data, err := os.ReadFile(filepath.Join(dir, name))
		require.NoError(t, err)
		assert.Contains(t, string(data), mark)
	}
	assert.ErrorContains(t, SaveFigure(filepath.Join(dir, "f.gif"), f), "must end in .svg")
	f.Series[0].Y = nil
	assert.ErrorContains(t, SaveFigure(filepath.Join(dir, "g.svg"), f), "differ in length")
	assert.NoFileExists(t, filepath.Join(dir, "g.svg"))
}
