package external

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// fortran matches a number whose exponent has the letter D or Q or, if it has three digits or more, no letter.
var fortran = regexp.MustCompile(`^([+-]?[\d.]+)[dq]([+-]?\d+)$|^([+-]?\d*\.\d*)([+-]\d{3,})$`)

// parseValue reads a number as the usual languages print it.
func parseValue(line string) (float64, error) {
	text := strings.ToLower(strings.TrimSpace(strings.TrimPrefix(line, "\ufeff")))
	word := strings.TrimLeft(text, "+-")
	switch {
	case word == "nan" || word == "nan(ind)":
		return math.NaN(), nil
	case text != "" && strings.Trim(text, "*") == "":
		return 0, fmt.Errorf("the program wrote %.80q, as Fortran does when a number does not fit its format; "+
			"use a wider one, such as ES25.17E3", line)
	}
	value, err := strconv.ParseFloat(fortran.ReplaceAllString(text, "${1}${3}e${2}${4}"), 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) { // an overflow is ±Inf
		return 0, fmt.Errorf("the program wrote %.80q, which is not a number", line)
	}
	return value, nil
}
