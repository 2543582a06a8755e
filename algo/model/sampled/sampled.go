// Package sampled holds random models that are made from values of f, or from some of its
// terms, as a real method would make them: [Fit], [Subsample] and [Differences]. None uses the
// true derivatives, and each counts its evaluations. Their p is not known: package audit
// measures it.
package sampled

import "github.com/trustwalk/trustwalk/algo/model"

func finite(x float64) bool { return x-x == 0 }

// zeroModel predicts no decrease, so the method shrinks the radius and asks again.
func zeroModel(at *model.Site) model.Model { return model.Model{G: at.Vector()} }
