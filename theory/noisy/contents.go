// Package noisy has the claims about methods that see only estimates of f, which the paper leaves to future work.
//
// The settings and the shape of the results are from these papers, which are known here at second hand:
//
//	R. Chen, M. Menickelly and K. Scheinberg, arXiv:1504.04231 (STORM).
//	J. Blanchet, C. Cartis, M. Menickelly and K. Scheinberg, arXiv:1609.07428 (the stopping time).
//	L. Cao, A. S. Berahas and K. Scheinberg, arXiv:2205.03667 (noise that does not shrink).
//
// The statements and their constants are this project's own, and docs/noise.md derives them. Each has a file.
package noisy

import "github.com/trustwalk/trustwalk/theory/claim"

// Claims returns the group.
func Claims() claim.Group {
	group := claim.NewGroup("noisy", "Noisy values of f",
		algorithmNoisy(),
		noisyRatio(),
		stormSuccess(),
		stormDecrease(),
		stormRise(),
		stormCoupling(),
		stormThreshold(),
		stormPotential(),
		stormDrift(),
		stormTime(),
		stormSamples(),
		relaxedSuccess(),
		relaxedDecrease(),
		noiseFloor(),
		noiseCollapse(),
	)
	for i := range group.Claims {
		group.Claims[i].AllowsNoise = true
	}
	return group
}
