package formula_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo/problem/formula"
)

func TestSpellingsOfOtherLanguagesAreRead(t *testing.T) {
	for text, want := range map[string]float64{ // at (3, 2)
		"x.^2 + y.*x - x./y":                        13.5,
		"2.^x + 1./y + 2.*y + 1.5.^y":               14.75,
		"x1.^2 .* x2":                               18,
		"100*(x(2)-x(1)^2)^2 + (1-x(1))^2":          4904,
		"100*(x[1]-x[0]**2)**2 + (1-x[0])**2":       4904,
		".5*y^2^3":                                  128,
		"x[0]**x[1]**3":                             6561,
		"(x(1).^2).^3 + x(2)^-1":                    729.5,
		"np.sin(x) * math.pi + numpy.e + Math.PI":   math.Sin(3)*math.Pi + math.E + math.Pi,
		"np.maximum(x, y) + np.power(y, 3)":         11,
		"jnp.arctan(x) + math.fabs(-y) + np.abs(x)": math.Atan(3) + 5,
		"Math.max(x, y) + np.log10(50*y)":           5,
	} {
		f, err := formula.Compile(text, 2)
		require.NoError(t, err, text)
		assert.InEpsilon(t, want, f.Value([]float64{3, 2}), 1e-14, text)
	}
}

func TestOtherSpellingsAreRefusedWithOneThatWorks(t *testing.T) {
	for text, want := range map[string]string{
		"100*(x[2]-x[1]^2)^2":    "write x1 for the first",
		"x[0]+x(1)":              "not both",
		"x[0]+x1":                "not both",
		"x+x(2)":                 "x*2",
		"x(0)":                   "x(1), x(2)",
		"x[-1]":                  "x[0], x[1]",
		"x[i]":                   "x[0], x[1]",
		"x(1,2)":                 "x(1), x(2)",
		"x(0.5)":                 "whole numbers",
		"p[0]^2":                 "x[0], x[1]",
		"y(1)":                   "x(1), x(2)",
		"x[1:]":                  "write out the terms",
		"x(1-x)":                 "x*(",
		"x.^2.^3":                "(a^b)^c",
		"2.^x^2":                 "(a^b)^c",
		"x(1)^-2^3":              "(a^b)^c",
		"sum(x.^2)":              "x1^2+x2^2",
		"np.linalg.norm(x)":      "sqrt(x1^2+x2^2)",
		"x'*x":                   "x1^2+x2^2",
		"np.max(x, 0)":           "max(a, b)",
		"max(x, y, z)":           "max(a, max(b, c))",
		"math.log(x, 2)":         "log(x)/log(b)",
		"scipy.special.expit(x)": "1/(1+exp(-x))",
		"scipy.sin(x)":           "did you mean sin?",
		"np.x":                   "unknown",
		"x//2":                   "write /",
		"x if x else 0":          "min and max",
		"@(x) x(1)^2":            `without "@(x)"`,
		"f = @(x, y) x*y":        `without "f = @(x, y)"`,
		"lambda x: x[0]**2":      `without "lambda x:"`,
		"f(x)=x^2":               `without "f(x)="`,
		"x^2;":                   "nothing after it",
		"x_1_2":                  "unknown",
		"sin²(x)":                "sin(x)²",
		"Sin[x]":                 "parentheses",
	} {
		_, err := formula.Compile(text, 0)
		var located *formula.Error
		require.ErrorAs(t, err, &located, text)
		assert.Contains(t, located.Message, want, text)
	}
}
