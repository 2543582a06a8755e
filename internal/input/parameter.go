package input

import (
	"errors"
	"fmt"
	"slices"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

// Choices returns the names that a parameter accepts, or nil if it does not take a name.
func Choices(p experiment.Parameter) []string {
	var names []string
	for _, c := range p.Choices {
		names = append(names, c.Name)
	}
	return names
}

// Values reads one value of a parameter or a list of them, and returns each as
// [experiment.Parameter.Set] takes it. note is as in [Numbers].
func Values(p experiment.Parameter, text string) (values []string, note string, err error) {
	switch {
	case p.Switch != nil:
		on, err := Switch(text)
		return []string{fmt.Sprint(on)}, "", err
	case p.Point != nil:
		var s experiment.Spec
		*p.Point(&s), err = Point(text)
		return []string{p.Text(s)}, "", err
	case p.Choices != nil:
		values, err = Names(p.Name, text, Choices(p))
		return values, "", err
	case p.Word != nil && Trim(text) == "":
		return nil, "", errors.New("it is empty")
	case p.Word != nil:
		return []string{text}, "", nil
	}
	if values, note, err = Numbers(text, p.Count != nil); p.Derived && slices.Contains(values, "0") {
		err = errors.New("must be positive; leave it out for the default")
	}
	return values, note, err
}
