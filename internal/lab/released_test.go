package lab_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/theory/figure"
)

// The page does not use these keys, but they were released.
func TestThePathOfARunKeepsItsContoursAndCaption(t *testing.T) {
	answer := fetch[struct{ Figures []figure.Figure }](t, serve(t)+"/api/run")
	require.Len(t, answer.Figures, 3)
	path := answer.Figures[2]
	assert.Equal(t, "path", path.Name)
	assert.NotEmpty(t, path.Caption)
	assert.NotNil(t, path.Field)
}
