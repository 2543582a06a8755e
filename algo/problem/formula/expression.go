package formula

import (
	"fmt"
	"slices"
)

// MaxExpressionLength is the length of the longest [Expression], in bytes.
const MaxExpressionLength = 10_000

// Variable is a name that an [Expression] may use.
type Variable struct {
	Name string
	// Condition marks a variable that is true or false. Its value is 1 or 0.
	Condition bool
	// Factor makes x/v the product of x and 1/v as rounded, to match a program that stores both factors.
	Factor bool
	// Minuend and Subtrahend are set, in place of Name, for a difference of two variables that is known more
	// accurately than they are. A [Judge] uses it wherever a sum or a comparison has that difference.
	Minuend, Subtrahend string
}

// Vocabulary says what the names in an [Expression] mean. Values are given in the order of its variables.
type Vocabulary struct {
	Variables []Variable
	// Path allows sum(e), least(e) and greatest(e), which only a [Judge] can evaluate.
	Path bool
	// Refused says, for a name that has a meaning elsewhere, why it cannot be used here.
	Refused map[string]string
}

func (v Vocabulary) index(name string) int {
	return slices.IndexFunc(v.Variables, func(variable Variable) bool { return variable.Name == name })
}

// Expression is a number or a condition in named variables. It is written as an objective is, and may also have
// the comparisons <, <=, >, >=, == and !=, the words and, or, not, true, false and inf, and if(c, a, b). Its min and
// max take two or more arguments. All its arithmetic is that of package wide.
type Expression struct {
	root       *term
	vocabulary Vocabulary
	used       []bool
}

// Number reads an expression whose value is a number. A fault in the text is an [*Error].
func (v Vocabulary) Number(text string) (*Expression, error) { return v.read(text, (*binder).number) }

// Condition reads an expression that is true or false. A fault in the text is an [*Error].
func (v Vocabulary) Condition(text string) (*Expression, error) {
	return v.read(text, (*binder).condition)
}

func (v Vocabulary) read(text string, bind func(*binder, *expr) *term) (*Expression, error) {
	if len(text) > MaxExpressionLength {
		return nil, fmt.Errorf("an expression may have up to %d bytes, not %d", MaxExpressionLength, len(text))
	}
	p := &parser{faults: faults{text: text}, logic: true}
	tree, err := p.whole()
	if err != nil {
		return nil, err
	}
	b := &binder{faults: faults{text: text}, vocabulary: v, used: make([]bool, len(v.Variables))}
	root := bind(b, tree)
	if b.err != nil {
		return nil, b.err
	}
	return &Expression{root: root, vocabulary: v, used: b.used}, nil
}

// Uses reports whether the value of the variable with this index is needed.
func (e *Expression) Uses(index int) bool {
	v := e.vocabulary.Variables[index]
	if v.Name == "" {
		return e.used[e.vocabulary.index(v.Minuend)] && e.used[e.vocabulary.index(v.Subtrahend)]
	}
	return e.used[index]
}
