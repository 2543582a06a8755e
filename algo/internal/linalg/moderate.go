package linalg

import "math"

// Moderate reports whether 2⁻⁹⁹ ≤ x < 2⁹⁹. The product or quotient of two such numbers is a normal float64.
// It looks at the sign and the exponent in the bits of x, which is faster than comparing floats twice.
func Moderate(x float64) bool { return math.Float64bits(x)>>52-(1023-99) < 2*99 }
