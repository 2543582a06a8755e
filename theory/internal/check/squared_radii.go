package check

import "github.com/trustwalk/trustwalk/theory/claim"

// GrowthPrice returns the C of Lemma 3.1: an iteration that does not shrink the radius lowers f by Cδ².
func GrowthPrice(c *claim.Constants) float64 { return c.Eta0 / 2 * c.Eta3 * min(c.Eta3/c.Bhm, 1) }

// SquaredRadii returns Lemma 3.1's bound on Σδ² for a given decrease of f.
func SquaredRadii(c *claim.Constants, decrease float64) float64 {
	return (c.Delta0*c.Delta0 + c.Grow*c.Grow*decrease/GrowthPrice(c)) / (1 - c.Shrink*c.Shrink)
}

// RadiusDrift returns c = (γ−1)²/(2γ): at p ≥ ½ a small radius grows by cδ on average.
func RadiusDrift(c *claim.Constants) float64 { return (c.Grow+c.Shrink)/2 - 1 }
