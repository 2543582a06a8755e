package sweep_test

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/rare"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
)

func TestAFolderTakesOnlyItsOwnPlanAndOneWriter(t *testing.T) {
	examples := func(label float64) *experiment.Examples {
		return &experiment.Examples{Features: [][]float64{{1}}, Labels: []float64{label}}
	}
	plan := shortPlan(1, "p 0.5")
	plan.Base.Problem, plan.Base.Data, plan.Base.Examples = "logistic", "a.csv", examples(1)
	f := stored(t, plan, sweep.Shard{})
	again := func(change func(m *sweep.Manifest)) error {
		m := sweep.Manifest{Plan: plan}
		change(&m)
		g, err := sweep.Create(f.Dir, m)
		if err != nil {
			return err
		}
		return g.Close()
	}
	assert.ErrorIs(t, again(func(*sweep.Manifest) {}), sweep.ErrBusy)
	require.NoError(t, f.Close())
	assert.NoError(t, again(func(m *sweep.Manifest) { m.Plan.Base.Data = "moved.csv" }))
	assert.NoError(t, again(func(m *sweep.Manifest) { m.Plan.Base.P = 0.1 }), "the axis replaces it")
	for cause, change := range map[string]func(m *sweep.Manifest){
		"it has seed 5, where this one has seed 6":      func(m *sweep.Manifest) { m.Plan.Seed = 6 },
		"it has the default, where this one has eta2 3": func(m *sweep.Manifest) { m.Plan.Base.Eta2 = 3 },
		"this one has precision 0.5":                    func(m *sweep.Manifest) { m.Plan.Precision = 0.5 },

		"this one has p 0.5,0.6": func(m *sweep.Manifest) { m.Plan.Axes = shortPlan(1, "p 0.5 0.6").Axes },
		"this one has examples":  func(m *sweep.Manifest) { m.Plan.Base.Examples = examples(-1) },
		"the whole of this experiment, not shard 1/1": func(m *sweep.Manifest) {
			m.Shard = sweep.Shard{Index: 1, Count: 1}
		},
		"a shard is":   func(m *sweep.Manifest) { m.Shard.Index = 1 },
		"runs must be": func(m *sweep.Manifest) { m.Plan.Runs = 0 },
	} {
		assert.ErrorContains(t, again(change), cause)
	}

	opened, err := sweep.Open(f.Dir)
	require.NoError(t, err)
	assert.Equal(t, plan, opened.Plan)
	assert.Equal(t, sweep.Format, opened.Format)
	assert.NoError(t, opened.Finished())
}

func TestAManifestThatCannotBeUsedIsRefusedWithTheCause(t *testing.T) {
	for text, cause := range map[string]string{
		fmt.Sprintf(`{"format": %d}`, sweep.Format+1): "use a newer one",
		`{}`:                                   "no format number",
		`{"format": 1`:                         "is damaged",
		`{"format": 1, "shard": {"index": 2}}`: "a shard is",
	} {
		dir := t.TempDir()
		require.NoError(t, os.WriteFile(filepath.Join(dir, sweep.ManifestName), []byte(text), 0o644))
		_, err := sweep.Create(dir, sweep.Manifest{Plan: shortPlan(1)})
		assert.ErrorIs(t, err, sweep.ErrRefused)
		assert.ErrorContains(t, err, cause)
		entries, err := os.ReadDir(dir)
		require.NoError(t, err)
		assert.Len(t, entries, 1, "a refused folder is not changed")
	}
}

// The pieces of earlier versions carry this mark, so it is part of the format.
func TestAPieceIsMarkedWithAHashOfTheSettingsThatAreNotDefaults(t *testing.T) {
	plain := shortPlan(1, "p 0.5 0.6")
	steered := plain
	steered.Rare = rare.Censored
	for settings, plan := range map[string]sweep.Plan{
		`["runs 1","seed 5","precision 0","p 0.5,0.6","iterations 0"]`:                 plain,
		`["runs 1","seed 5","precision 0","rare censored","p 0.5,0.6","iterations 0"]`: steered,
	} {
		plan.Base.Iterations = 0
		piece := read(t, pieceFile(stored(t, plan, sweep.Shard{}), 0, 0))
		assert.Contains(t, unpacked(t, piece), fmt.Sprintf(`{"plan":"%.8x",`, sha256.Sum256([]byte(settings))))
	}
}

func TestANewFolderHasAnIndentedManifestAndTheUsualPermissions(t *testing.T) {
	f := begun(t, shortPlan(1), sweep.Shard{})
	want, err := json.MarshalIndent(f.Manifest, "", "  ")
	require.NoError(t, err)
	assert.Equal(t, string(want)+"\n", string(read(t, filepath.Join(f.Dir, sweep.ManifestName))))
	pieces, err := os.Stat(filepath.Join(f.Dir, "pieces"))
	require.NoError(t, err)
	assert.EqualValues(t, 0o700, pieces.Mode().Perm()&0o700)

	opened, err := sweep.Open(f.Dir)
	require.NoError(t, err)
	assert.NoError(t, f.Unguarded())
	assert.NoError(t, opened.Unguarded())
}

func TestAHorizonOutOfReachIsRefusedUnlessTheFolderHasBeenBegun(t *testing.T) {
	plan := shortPlan(1)
	plan.Base.P, plan.Base.NoStall, plan.Base.Iterations = 0.2, true, algo.MaxJumpHorizon+1
	assert.ErrorIs(t, sweep.Run(cancelled(t), plan, sweep.Options{}, nil), algo.ErrHorizon)
	dir := t.TempDir()
	m := sweep.Manifest{Format: sweep.Format, Plan: plan}
	_, err := sweep.Create(dir, m)
	require.ErrorIs(t, err, algo.ErrHorizon)

	text, err := json.Marshal(m)
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(dir, sweep.ManifestName), text, 0o644))
	f, err := sweep.Create(dir, m)
	require.NoError(t, err)
	assert.NoError(t, f.Close())
}

func TestAFolderGoesOnWithAProgramThatHasMoved(t *testing.T) {
	plan := shortPlan(1)
	plan.Base.ModelCommand, plan.Base.ProgramID = "old/gradient", "its content"
	first := begun(t, plan, sweep.Shard{})
	require.NoError(t, first.Close())

	plan.Base.ModelCommand, plan.Base.Program = "new/gradient", model.Linear{}
	again, err := sweep.Create(first.Dir, sweep.Manifest{Plan: plan})
	require.NoError(t, err)
	assert.Equal(t, plan, again.Plan)
	assert.NoError(t, again.Close())
}

func TestASiblingHoldsTheSamePlan(t *testing.T) {
	whole := begun(t, shortPlan(100), sweep.Shard{})
	half := sweep.Shard{Index: 1, Count: 2}
	sibling, err := whole.Sibling(begun(t, whole.Plan, half).Dir)
	require.NoError(t, err)
	assert.Equal(t, half, sibling.Shard)
	_, err = whole.Sibling(begun(t, shortPlan(101), half).Dir)
	assert.ErrorContains(t, err, "holds another experiment")
	_, err = whole.Sibling(t.TempDir())
	assert.ErrorContains(t, err, "holds no sweep")
}
