package input

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// MaxList is the most values that a list or a range may have.
const MaxList = 100_000

var (
	// 0,5 or 0,4,0,5 or 1,05: whole numbers joined by bare commas, as decimal commas would leave them.
	decimalCommas = regexp.MustCompile(`^-?0,\d+(,-?\d+,\d+)*$|^[-\d,]*,0\d[-\d,]*$|\d,\d+:.*\d,\d|:0,\d`)
	thousands     = regexp.MustCompile(`(^|,)\d+,0\d\d(,|$)`)
	twoOrOne      = regexp.MustCompile(`^-?\d+,\d+$`)
	colon         = regexp.MustCompile(`\s*:\s*`)
)

// items splits a list, which may be in brackets. With semicolons between the items, a comma
// is a decimal comma; otherwise commas separate them or, if there are none, spaces.
func items(text string) ([]string, error) {
	list := Trim(text)
	for _, pair := range []string{"()", "[]", "{}"} {
		if len(list) >= 2 && list[0] == pair[0] && list[len(list)-1] == pair[1] {
			list = Trim(list[1 : len(list)-1])
		}
	}
	var parts []string
	switch {
	case strings.Contains(list, ";"):
		parts = strings.Split(strings.ReplaceAll(strings.TrimSuffix(list, ";"), ",", "."), ";")
	case strings.Contains(list, ","):
		parts = strings.Split(strings.TrimSuffix(list, ","), ",")
	default:
		parts = strings.Fields(colon.ReplaceAllString(operator.ReplaceAllString(strings.NewReplacer("×", "*", "·", "*").Replace(list), "$1"), ":"))
	}
	for i := range parts {
		parts[i] = Trim(parts[i])
	}
	switch {
	case len(parts) == 0 || slices.Contains(parts, ""):
		return nil, fmt.Errorf("%q has an empty value", text)
	case len(parts) > MaxList:
		return nil, fmt.Errorf("a list may have at most %d values, not %d", MaxList, len(parts))
	}
	return parts, nil
}

// Point reads coordinates: 1,2 or (1, 2) or [1 2] or 1,5; 2,5.
func Point(text string) ([]float64, error) {
	parts, err := items(text)
	x := make([]float64, len(parts))
	for i := 0; i < len(x) && err == nil; i++ {
		x[i], err = Number(parts[i])
	}
	return x, err
}

// Numbers reads a list whose items are numbers or ranges first:last:step, and returns each
// value in a spelling that loses nothing. With whole set they must be counts. note is not
// empty if the text could also have meant one number.
func Numbers(text string, whole bool) (values []string, note string, err error) {
	typed := symbols.Replace(Trim(text))
	switch {
	case thousands.MatchString(typed) && !strings.HasPrefix(typed, "0,"):
		return nil, "", fmt.Errorf("%q is ambiguous; write %s for one number, or put a space after each comma for a list", text, strings.ReplaceAll(typed, ",", ""))
	case !whole && decimalCommas.MatchString(typed) && !strings.ContainsAny(typed, ".; "):
		return nil, "", fmt.Errorf("%q is ambiguous: a comma separates values; write a decimal point (0.5), or put a space after each comma for a list", text)
	case twoOrOne.MatchString(typed) && (!whole || len(typed)-strings.Index(typed, ",") == 4):
		note = fmt.Sprintf("%s is read as two values, %s", typed, strings.Replace(typed, ",", " and ", 1))
	}
	parts, err := items(text)
	for _, part := range parts {
		expanded := []string{part}
		if strings.Contains(part, ":") {
			if expanded, err = span(part, MaxList-len(values)); err != nil {
				return nil, "", err
			}
		}
		for _, item := range expanded {
			value, err := canonical(item, whole)
			if err != nil {
				return nil, "", err
			}
			values = append(values, value)
		}
	}
	if thousandsBySpaces(typed) {
		return nil, "", fmt.Errorf("%q is ambiguous; write %s for one number, or put commas between values", text, strings.Join(strings.Fields(typed), ""))
	}
	return values, note, err
}

var spaced = regexp.MustCompile(`^\d{1,3}( \d{3})+$`)

func thousandsBySpaces(text string) bool {
	return spaced.MatchString(strings.Join(strings.Fields(text), " "))
}

func canonical(text string, whole bool) (string, error) {
	if whole {
		n, err := Count(text)
		return strconv.FormatInt(n, 10), err
	}
	x, err := Number(text)
	return strconv.FormatFloat(x, 'g', -1, 64), err
}

// span expands first:last:step. The last value is included if a step lands on it.
func span(text string, room int) ([]string, error) {
	parts := strings.Split(text, ":")
	if len(parts) != 3 {
		return nil, fmt.Errorf("%q is not a range; write first:last:step, as in 0.3:0.7:0.05", text)
	}
	first, errFirst := Number(parts[0])
	last, errLast := Number(parts[1])
	step, errStep := Number(parts[2])
	if err := cmp.Or(errFirst, errLast, errStep); err != nil {
		return nil, err
	}
	steps := math.Floor((last-first)/step + 1e-9)
	switch {
	case step == 0 || steps < 0:
		return nil, fmt.Errorf("the range %q never reaches its end; write first:last:step", text)
	case steps == 0 && first != last:
		return nil, fmt.Errorf("the step of the range %q is longer than the range; the order is first:last:step", text)
	case !(steps < float64(room)):
		return nil, fmt.Errorf("the range %q has %.3g values; a list may have at most %d", text, steps+1, MaxList)
	}
	// Round to the digits of the largest value, so that 0.3 − 3·0.1 is 0.
	digits := max(0, 13-int(math.Floor(math.Log10(max(math.Abs(first), math.Abs(last), 1e-300)))))
	values := make([]string, int(steps)+1)
	for i := range values {
		x, _ := strconv.ParseFloat(strconv.FormatFloat(first+float64(i)*step, 'f', digits, 64), 64) // it was just formatted
		if x == 0 {
			x = 0 // not −0
		}
		values[i] = strconv.FormatFloat(x, 'e', -1, 64)
	}
	return values, nil
}
