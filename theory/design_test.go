package theory_test

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/trustwalk/trustwalk/theory"
	"github.com/trustwalk/trustwalk/theory/figure"
)

var update = flag.Bool("update", false, "write testdata/design.txt again")

const designFile = "testdata/design.txt"

func quickReports(t *testing.T, seed uint64) []theory.Report {
	t.Helper()
	return verify(t, theory.Claims(), theory.Options{Seed: seed, Effort: 0.25})
}

// assertDesignIsKept guards against a claim that grows weaker without failing, as when it loses a scenario,
// a prediction or a curve. The file has only the lines that several seeds share, so no luck is pinned.
// After a deliberate change, run the test with -update and read the difference.
func assertDesignIsKept(t *testing.T, reports []theory.Report) {
	t.Helper()
	if runtime.GOARCH != "amd64" {
		return // Some scenarios have computed radii in their names, and other processors round those differently.
	}
	lines := design(reports)
	if *update {
		shared := slices.Clone(lines)
		for seed := uint64(2); seed <= 10; seed++ {
			other := design(quickReports(t, seed))
			shared = slices.DeleteFunc(shared, func(line string) bool { return !slices.Contains(other, line) })
		}
		require.NoError(t, os.WriteFile(designFile, []byte(strings.Join(shared, "\n")+"\n"), 0o666))
	}
	pinned, err := os.ReadFile(designFile)
	require.NoError(t, err)
	for line := range strings.Lines(string(pinned)) {
		assert.True(t, slices.Contains(lines, strings.TrimRight(line, "\r\n")), "the design has lost this line: %s", line)
	}
}

// design describes what each claim runs, predicts and draws. Scenarios that monitors share are listed once.
func design(reports []theory.Report) []string {
	var lines []string
	add := func(line string) {
		if !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	for _, r := range reports {
		add(fmt.Sprintf("%s is %s on %d rows, with %d figures", r.ID, r.Verdict, len(r.Rows), len(r.Figures)))
		add(fmt.Sprintf("%s makes %d runs", r.ID, r.Runs))
		for _, row := range r.Rows {
			if row.Predicted == "no violation" {
				add("  monitored: " + row.Scenario)
			} else {
				add(fmt.Sprintf("  %s: %s", row.Scenario, row.Predicted))
			}
		}
		for _, f := range r.Figures {
			if strings.HasSuffix(f.Name, "-ratios") {
				continue
			}
			add(fmt.Sprintf("  %s has %d series, and x %s", f.Name, len(f.Series), describeAxis(f.X)))
			add(fmt.Sprintf("  %s has y %s", f.Name, describeAxis(f.Y)))
			for _, s := range f.Series {
				name := fmt.Sprintf("    %s, %s %d %q", f.Name, s.Kind, s.Color, s.Label)
				add(name)
				add(name + " at " + describeValues(s.X))
				if s.Kind == figure.Theory {
					add(name + " is " + describeValues(s.Y))
				}
			}
		}
	}
	return lines
}

func describeAxis(a figure.Axis) string {
	return fmt.Sprintf("%q %s from %.3g to %.3g", a.Label, cmp.Or(a.Scale, "linear"), a.Min, a.Max)
}

func describeValues(v figure.Values) string {
	if len(v) == 0 {
		return "no points"
	}
	return fmt.Sprintf("%d points from %.3g to %.3g, with the mean %.3g", len(v), v[0], v[len(v)-1], floats.Sum(v)/float64(len(v)))
}

// assertDrawsData wants each series to have points, and each interval to hold its point.
func assertDrawsData(t *testing.T, f figure.Figure) {
	t.Helper()
	require.NoError(t, f.Validate())
	for _, s := range f.Series {
		assert.True(t, slices.ContainsFunc(s.Y, func(y float64) bool { return !math.IsNaN(y) }), "%s: %s is empty", f.Name, s.Label)
		for i := range s.Low {
			slack := 1e-9 * math.Abs(s.Y[i])
			assert.False(t, s.Y[i] < s.Low[i]-slack || s.Y[i] > s.High[i]+slack, "%s: %s leaves its interval at %g", f.Name, s.Label, s.X[i])
		}
	}
}

// assertMatchesItsCurves wants most measured points to have a predicted curve within three times their interval.
func assertMatchesItsCurves(t *testing.T, f figure.Figure) {
	t.Helper()
	var near, all int
	for _, s := range f.Series {
		for i := 0; s.Kind == figure.Points && i < len(s.Low); i++ {
			all++
			reach := 1.5 * (s.High[i] - s.Low[i])
			if slices.ContainsFunc(f.Series, func(curve figure.Series) bool {
				return curve.Kind == figure.Theory && math.Abs(curveAt(curve, s.X[i])-s.Y[i]) <= reach+0.02*math.Abs(s.Y[i])
			}) {
				near++
			}
		}
	}
	assert.Greater(t, near, all*3/4, f.Name)
}

// curveAt interpolates a curve. It is NaN outside the curve's range.
func curveAt(curve figure.Series, x float64) float64 {
	for i := 1; i < len(curve.X); i++ {
		if from, to := curve.X[i-1], curve.X[i]; from <= x && x <= to {
			return curve.Y[i-1] + (curve.Y[i]-curve.Y[i-1])*(x-from)/(to-from)
		}
	}
	return math.NaN()
}
