// Package paper has the numbered statements of
//
//	A. S. Bandeira, K. Scheinberg and L. N. Vicente, Convergence of trust-region methods
//	based on probabilistic models, arXiv:1304.2808.
//
// Each has a file that is named for it. The file gives the statement, then what it rests on,
// and then its check.
package paper

import "github.com/trustwalk/trustwalk/theory/claim"

// FirstOrder returns the statements of Sections 3 and 4, in the order of the paper.
func FirstOrder() claim.Group {
	return claim.NewGroup("first-order", "First order: Sections 3 and 4 of the paper",
		algorithm31(),
		rhoAtAnyDepth(),
		assumption31(),
		assumption32(),
		assumption33(),
		definition31(),
		definition32(),
		lemma31(),
		lemma32(),
		walkDrift(),
		theorem41(),
		coupling42(),
		theorem42(),
		lemma41(),
		lemma42(),
		ascentPairs(),
		theorem43(),
	)
}

// SecondOrder returns the statements of Section 5, in the order of the paper.
func SecondOrder() claim.Group {
	return claim.NewGroup("second-order", "Second order: Section 5 of the paper",
		algorithm51(),
		assumption51(),
		assumption52(),
		definition51(),
		definition52(),
		lemma51(),
		lemma52(),
		lemma53(),
		lemma54(),
		lemma55(),
		coupling51(),
		theorem51(),
		gradient51(),
		saddle(),
	)
}
