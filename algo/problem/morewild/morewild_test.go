package morewild_test

import (
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/problem/morewild"
)

func TestValuesMatchTheReference(t *testing.T) {
	data, err := os.ReadFile("testdata/values.json")
	require.NoError(t, err)
	var rows []struct {
		F0, F1 float64
		X1     []float64
	}
	require.NoError(t, json.Unmarshal(data, &rows))
	require.Len(t, rows, morewild.Count)
	for i, row := range rows {
		p, err := morewild.Get(i + 1)
		require.NoError(t, err)
		assert.InEpsilon(t, row.F0, p.Function.Value(p.X0), 1e-10, "%d, %s", i+1, p.Name)
		assert.InEpsilon(t, row.F1, p.Function.Value(row.X1), 1e-10, "%d, %s", i+1, p.Name)
	}
}

func ExampleGet() {
	p, _ := morewild.Get(7)
	fmt.Printf("%s from %v: %.1f\n", p.Name, p.X0, p.Function.Value(p.X0))
	// Output: Rosenbrock from [-1.2 1]: 24.2
}
