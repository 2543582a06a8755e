package lab_test

import (
	"fmt"
	"math"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// address returns the route and the query that the page makes of a scene, or of one of its tries from 1.
func address(t *testing.T, all catalog, id string, try int) string {
	t.Helper()
	for _, scene := range all.Scenes {
		if scene.ID != id {
			continue
		}
		values, err := url.ParseQuery(scene.Query)
		require.NoError(t, err)
		if try > 0 {
			changes, err := url.ParseQuery(scene.Tries[try-1].Query)
			require.NoError(t, err)
			for name := range changes {
				values[name] = changes[name]
			}
		}
		view := values.Get("view")
		values.Del("view")
		values.Del("speed")
		return "api/" + view + "?" + values.Encode()
	}
	require.Fail(t, "no such scene", id)
	return ""
}

func (r run) last() int { return len(r.Steps) }

// crossings counts how often τ goes from at most ε = 0.05 to more than 2ε.
func crossings(r run) int {
	count := 0
	low := false
	for _, y := range r.Figures[1].Series[0].Y {
		switch {
		case y <= math.Log10(0.05):
			low = true
		case low && y > math.Log10(0.1) && y != 0: // 0 is null
			count++
			low = false
		}
	}
	return count
}

func crosses(r run) bool { return crossings(r) > 0 }

// A scene must not depend on a lucky seed: what its text says has to happen on at least that many of 40.
func TestScenesShowWhatTheySay(t *testing.T) {
	base := serve(t)
	all := fetch[catalog](t, base+"api/catalog")
	converges := func(r run) bool { return r.Status == "converged" }
	stuck := func(r run) bool { return r.States[r.last()].X[0] > 5 && r.States[r.last()].Radius < 1e-3 }
	verdict := func(want string) func(run) bool { return func(r run) bool { return r.Checks[0].Verdict == want } }
	for _, c := range []struct {
		scene      string
		try, least int
		more       string
		shows      func(run) bool
	}{
		{"levels", 0, 39, "", func(r run) bool {
			return converges(r) && strings.Contains(r.Picture.Captions[r.last()], "left the walk")
		}},
		{"distance", 0, 38, "", func(r run) bool { return stuck(r) && r.States[r.last()].Radius < 1e-6 }},
		{"start", 0, 40, "", converges},
		{"radius", 0, 40, "", func(r run) bool { return r.States[r.last()].Radius < 1e-9 && r.States[r.last()].Walk > 0 }},
		{"radius", 1, 40, "", func(r run) bool { return r.States[r.last()].Radius < 1e-9 && math.Abs(r.States[r.last()].X[0]) > 1e-6 }},
		{"walk", 0, 39, "", converges},
		{"walk", 2, 39, "", func(r run) bool { return r.Status == "stalled" && stuck(r) }},
		{"adversary", 0, 39, "&finish=true", func(r run) bool { return converges(r) && !r.Won }},
		{"adversary", 1, 36, "&finish=true", func(r run) bool { return r.Won }},
		{"adversary", 2, 39, "&finish=true", func(r run) bool { return r.Won || converges(r) }},
		{"lim", 1, 39, "", converges},
		{"saddle", 0, 40, "", func(r run) bool { return converges(r) && r.States[r.last()].F == "−2" }},
		{"saddle", 1, 40, "", func(r run) bool { return converges(r) && r.States[r.last()].X[1] == 0 }},
		{"valley", 0, 21, "", crosses},
		{"valley", 1, 21, "", func(r run) bool { return !crosses(r) }},
		{"valley", 2, 40, "", func(r run) bool { return r.States[r.last()].X[0] == 0.02 }},
		{"swings", 0, 37, "", func(r run) bool { return crossings(r) >= 3 }},
		{"swings", 1, 38, "", func(r run) bool { return crossings(r) == 1 && r.States[r.last()].X[1] != 0 }},
		{"float", 0, 40, "", func(r run) bool { return stuck(r) && r.States[r.last()].Walk > 0 }},
		{"float", 1, 39, "", converges},
		{"sabotage", 0, 40, "", func(r run) bool { return stuck(r) && verdict("violated")(r) }},
		{"sabotage", 1, 40, "", verdict("holds")},
		{"sabotage", 2, 36, "", verdict("violated")},
	} {
		t.Run(fmt.Sprint(c.scene, "-", c.try), func(t *testing.T) {
			t.Parallel()
			shown := 0
			for seed := 1; seed <= 40; seed++ {
				if c.shows(fetch[run](t, fmt.Sprint(base, address(t, all, c.scene, c.try), c.more, "&seed=", seed))) {
					shown++
				}
			}
			assert.GreaterOrEqual(t, shown, c.least)
			t.Log(shown)
		})
	}
}

func TestTheThresholdSceneShowsWhatItSays(t *testing.T) {
	base := serve(t)
	all := fetch[catalog](t, base+"api/catalog")
	for try, shows := range []func(converged, stalled, censored float64) bool{
		func(c, s, _ float64) bool { return c < 30 && s > 500 },
		func(c, _, u float64) bool { return c < 300 && u > 500 },
		func(_, s, u float64) bool { return s == 0 && u > 200 },
		func(c, _, _ float64) bool { return c > 990 },
		func(c, s, _ float64) bool { return c > 200 && s > 200 },
		func(c, _, _ float64) bool { return c > 990 },
	} {
		ends := fetch[many](t, base+address(t, all, "threshold", try)).Ends
		assert.True(t, shows(ends["converged"], ends["stalled"], ends["censored"]), "try %d: %v", try, ends)
	}
}

func TestAStalledRunIsSeenToFall(t *testing.T) {
	base := serve(t)
	one := fetch[run](t, base+"api/run?p=0.25&delta0=1e-9&iterations=1000")
	assert.Equal(t, "stalled", one.Status)
	assert.Contains(t, one.Command, "--no-stall")
	require.Len(t, one.Steps, 200)
	end := one.States[200]
	assert.InDelta(t, -100, end.Walk, 60)
	assert.InEpsilon(t, 1e-9*math.Pow(2, float64(end.Walk)), end.Radius, 1e-9)

	all := fetch[many](t, base+"api/many?p=0.2&delta0=1e-6")
	median := all.Figures[0].Series[0]
	last := len(median.X) - 1
	assert.Equal(t, 512.0, median.X[last])
	assert.InDelta(t, -6-0.6*512*math.Log10(2), median.Y[last], 1.5)
	for _, path := range all.Paths {
		assert.Equal(t, "stalled", path.Label)
		require.Len(t, path.Y, 513)
		assert.Less(t, path.Y[512], -60.0)
	}
}
