package experiment_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/internal/added"
)

// add puts a part on one of the lists of a user's program, until the test ends.
func add[T any](t *testing.T, list *[]added.Part[T], name string, value T) {
	before := *list
	t.Cleanup(func() { *list = before })
	*list = append(before, added.Part[T]{Name: name, Value: value})
}

func addProblem(t *testing.T, name string, build func(n int) problem.Smooth, start ...float64) {
	add(t, &added.Problems, name, added.Family{Build: build, Start: start})
}

func TestAnAddedProblemHasTheDimensionsInWhichItCanBeBuilt(t *testing.T) {
	addProblem(t, "own", func(n int) problem.Smooth {
		if n == 1 {
			return nil
		}
		return problem.Sphere(min(n, 3))
	}, 5, 7)
	assert.Equal(t, []float64{5, 7}, setupFrom(t, "--problem own").X0)
	assert.Equal(t, []float64{5, 7, 5}, setupFrom(t, "--problem own --dim 3").X0)
	for _, dim := range []string{"1", "4"} {
		_, err := specFrom(t, "--problem own --dim "+dim).Setup()
		assert.EqualError(t, err, "dim is "+dim+", but the dimension of own is not that; its own is 2")
	}
}

// namedRule keeps the method that it was built for.
type namedRule struct {
	algo.Rule
	method algo.Method
}

func TestANamedRuleIsBuiltForTheResolvedMethod(t *testing.T) {
	add(t, &added.Rules, "own", func(m algo.Method) algo.Rule { return namedRule{method: m} })
	paper := setupFrom(t, "--rule paper --eta2 3").Method
	assert.Nil(t, paper.Rule)
	assert.Equal(t, namedRule{method: paper.Resolved()}, setupFrom(t, "--rule own --eta2 3").Method.Rule)
}

func TestANamedRuleThatCannotBeBuiltIsRefusedWithTheCause(t *testing.T) {
	add(t, &added.Rules, "empty", func(algo.Method) algo.Rule { return nil })
	for flags, cause := range map[string]string{
		"--rule other":                `unknown rule "other"; choose from paper, empty`,
		"--rule empty --accept rho>0": "cannot be combined",
		"--rule empty --eta1 2":       "eta1 must be",
		"--rule empty":                "returned nil",
	} {
		_, err := specFrom(t, flags).Setup()
		assert.ErrorContains(t, err, cause, flags)
	}
}
