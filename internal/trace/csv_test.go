package trace_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/trace"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

func TestEachRowEndsInTheStateThatTheNextBeginsWith(t *testing.T) {
	for flags, state := range map[string]string{
		"--problem rosenbrock --iterations 40":                 "radius,log10_radius,f,gradient_norm,x1,x2",
		"--problem saddle --algorithm 5.1":                     "radius,log10_radius,f,gradient_norm,tau,x1,x2",
		"--p 0.3 --delta0 1e-30 --no-stall --iterations 10000": "radius,log10_radius,f,gradient_norm,x1,x2", // it jumps
	} {
		spec, err := experiment.Parse(strings.Fields(flags)...)
		require.NoError(t, err)
		setup, err := spec.Setup()
		require.NoError(t, err)
		runner, err := algo.NewRunner(setup)
		require.NoError(t, err)
		var text bytes.Buffer
		w := trace.NewWriter(&text, setup)
		end, err := runner.Run(t.Context(), 1, 0, w.Observe)
		require.NoError(t, err)
		require.NoError(t, w.Flush())

		require.True(t, strings.HasPrefix(text.String(), "k,iterations,coin,walk,accepted,rho,"+state+",is_accepted,next_radius,"), flags)
		table, err := csv.NewReader(&text).ReadAll()
		require.NoError(t, err)
		header, rows := table[0], table[1:]
		cell := func(row int, name string) string { return rows[row][slices.Index(header, name)] }
		for i := range rows {
			require.Equal(t, map[string]string{"true": "1", "false": "0"}[cell(i, "accepted")], cell(i, "is_accepted"))
			for name := range strings.SplitSeq(state, ",") {
				if i > 0 {
					require.Equal(t, cell(i, name), cell(i-1, "next_"+name), "%s: %s in row %d", flags, name, i)
				}
			}
		}
		last := len(rows) - 1
		assert.Equal(t, fmt.Sprint(end.X[1]), cell(last, "next_x2"), flags)
		assert.Equal(t, fmt.Sprint(end.F), cell(last, "next_f"), flags)
		assert.Equal(t, fmt.Sprint(end.Radius.Log10()), cell(last, "next_log10_radius"), flags)
	}
}
