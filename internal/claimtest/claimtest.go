// Package claimtest writes findings and figures as text, for the tests that keep records of them.
package claimtest

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/internal/recorded"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// Record checks a claim, and compares all that it reports with the record of the test.
func Record(t *testing.T, c claim.Claim, o claim.Options) {
	t.Helper()
	reports, err := claim.Verify(t.Context(), []claim.Claim{c}, 1, o)
	require.NoError(t, err)
	recorded.Check(t, Finding(reports[0].Finding))
}

// Finding describes a finding with its rows and figures.
func Finding(f claim.Finding) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s on %d cases, from %d runs and %d iterations\n", f.Verdict, f.Checked, f.Runs, f.Iterations)
	fmt.Fprintf(&b, "measured: %s\npower: %s\n", f.Measured, f.Power)
	if f.Reason != "" {
		fmt.Fprintf(&b, "reason: %s\n", f.Reason)
	}
	if f.Violation != nil {
		fmt.Fprintf(&b, "violation: %+v\n", *f.Violation)
	}
	for _, r := range f.Rows {
		fmt.Fprintf(&b, "row: %s | %s | %s | %d | %.3g | %s\n",
			r.Scenario, r.Predicted, r.Measured, r.Checked, r.Resolution, r.Verdict)
	}
	for _, drawn := range f.Figures {
		b.WriteString(Figure(drawn))
	}
	return b.String()
}

// Figure describes a figure, with a summary of each list of values.
func Figure(f figure.Figure) string {
	var b strings.Builder
	fmt.Fprintf(&b, "figure %s: %s\n  %s\n  x: %s\n  y: %s\n", f.Name, f.Title, f.Caption, axis(f.X), axis(f.Y))
	for _, s := range f.Series {
		fmt.Fprintf(&b, "  %s %d %q: x %s, y %s", s.Kind, s.Color, s.Label, values(s.X), values(s.Y))
		if s.Low != nil {
			fmt.Fprintf(&b, ", low %s, high %s", values(s.Low), values(s.High))
		}
		b.WriteString("\n")
	}
	if field := f.Field; field != nil {
		var z figure.Values
		for _, row := range field.Z {
			z = append(z, row...)
		}
		fmt.Fprintf(&b, "  field %q, contours %t: x %s, y %s, z %s\n",
			field.Label, field.Contours, values(field.X), values(field.Y), values(z))
	}
	return b.String()
}

func axis(a figure.Axis) string {
	return fmt.Sprintf("%q %q from %.6g to %.6g", a.Label, a.Scale, a.Min, a.Max)
}

// values gives a short list whole. Of a long one it gives the ends, and the mean of the finite values.
func values(v figure.Values) string {
	if len(v) <= 4 {
		return fmt.Sprintf("%.6g", []float64(v))
	}
	sum := 0.0
	finite := 0
	for _, x := range v {
		if !math.IsNaN(x) && !math.IsInf(x, 0) {
			sum += x
			finite++
		}
	}
	return fmt.Sprintf("[%.6g … %.6g; %d of %d finite, mean %.6g]",
		v[0], v[len(v)-1], finite, len(v), sum/float64(finite))
}
