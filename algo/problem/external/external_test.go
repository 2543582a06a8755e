//go:build unix

package external_test

import (
	"context"
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/problem/external"
)

func TestFaultsAreNamed(t *testing.T) {
	for script, want := range map[string]string{
		"read x; echo 1; read x; echo broken pipe dream >&2; exit 7": "(?s)exit status 7.*broken pipe dream",
		"read x; echo 1; read x; echo hello":                         `"hello", which is not a number`,
		"read x; echo 1; read x; head -c 100000 /dev/zero":           "too long",
		"read x; echo 1; exec sleep 600":                             "time limit",
	} {
		p, err := external.Start(t.Context(), []string{"sh", "-c", script}, 1, time.Minute)
		require.NoError(t, err)
		assert.Equal(t, 1.0, p.Value([]float64{0}))
		if want == "time limit" {
			external.SetLimit(p, time.Millisecond)
		}
		assert.True(t, math.IsNaN(p.Value([]float64{0})))
		assert.Regexp(t, want, p.Err())
		assert.NoError(t, p.Close())
	}
}

func TestExtraLinesAreNotTakenInSilence(t *testing.T) {
	p, err := external.Start(t.Context(), []string{"sh", "-c", "while read x; do echo 1; echo 2; done"}, 1, time.Minute)
	require.NoError(t, err)
	p.Value([]float64{0})
	assert.ErrorContains(t, p.Close(), "more line")
}

func ExampleStart() {
	p, err := external.Start(context.Background(), []string{"sh", "-c", "while read x y; do echo $((x*x + y)); done"}, 2, time.Minute)
	if err != nil {
		panic(err)
	}
	fmt.Println(p.Value([]float64{3, 1}), p.Err(), p.Close())
	// Output: 10 <nil> <nil>
}
