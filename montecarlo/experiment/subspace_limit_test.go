package experiment_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

func TestASubspaceMayBeTheWholeSpaceButNoMore(t *testing.T) {
	for dim, valid := range map[int64]bool{-1: false, 1: true, 2: true, 3: false} {
		spec := experiment.Default()
		spec.Model = "subspace"
		spec.SubspaceDim = dim
		_, err := spec.Setup()
		assert.Equal(t, valid, err == nil, "%d: %v", dim, err)
	}
}
