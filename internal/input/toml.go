package input

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

// MaxSettingsFile is the size of the largest experiment file, in bytes.
const MaxSettingsFile = 4 << 20

// Setting is one key of an experiment file.
type Setting struct {
	Name string // as [Key] returns it
	// Text is the value as it would be typed after the flag.
	Text string
	// Type is "number", "text" or "switch"; for a list it is that of the first item.
	Type string
	Line int
}

// ReadSettings reads an experiment file: TOML with one key for each flag, and no tables.
func ReadSettings(path string) ([]Setting, error) {
	data, err := readFile(path, MaxSettingsFile)
	if err != nil {
		return nil, err
	}
	settings, err := ParseSettings(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return settings, nil
}

// A key with spaces in it, as in "delta max = 16", which TOML would want in quotes.
var spacedKey = regexp.MustCompile(`(?m)^[ \t]*([A-Za-z][\w-]*(?: +[\w-]+)+)[ \t]*=`)

// ParseSettings is [ReadSettings] on the contents of a file.
func ParseSettings(data []byte) ([]Setting, error) {
	text, guessed, err := decode(data)
	if err != nil {
		return nil, err
	}
	if strings.Count(text, "[")+strings.Count(text, "{") > 10_000 {
		return nil, errors.New("it has more than 10,000 brackets, which no experiment needs")
	}
	text = strings.NewReplacer("\u00a0", " ", "“", `"`, "”", `"`, "−", "-").Replace(text)
	text = spacedKey.ReplaceAllString(text, `"$1" =`)
	var parser unstable.Parser
	parser.Reset([]byte(text))
	var settings []Setting
	for parser.NextExpression() {
		node := parser.Expression()
		keys := node.Key()
		keys.Next()
		s := Setting{Name: Key(string(keys.Node().Data)), Line: parser.Shape(keys.Node().Raw).Start.Line}
		if node.Kind != unstable.KeyValue || !keys.IsLast() {
			return nil, fmt.Errorf("line %d: %s is a table, but an experiment file has only plain keys, named like the flags", s.Line, s.Name)
		}
		if i := slices.IndexFunc(settings, func(t Setting) bool { return t.Name == s.Name }); i >= 0 {
			return nil, fmt.Errorf("line %d: %s is already set on line %d", s.Line, s.Name, settings[i].Line)
		}
		if s.Text, s.Type, err = valueOf(node.Value(), true); err != nil {
			return nil, fmt.Errorf("line %d: %s %w", s.Line, s.Name, err)
		}
		if guessed && strings.ContainsFunc(s.Text, func(r rune) bool { return r > 127 && !strings.ContainsRune("²³¹½¼¾×÷·–", r) }) {
			return nil, fmt.Errorf("line %d: the file is not UTF-8, so the letters in %s are ambiguous; save it as UTF-8", s.Line, s.Name)
		}
		if s.Type == "number" && commaInNumber.MatchString(lineOf(text, s.Line)) {
			return nil, fmt.Errorf("line %d: %s is ambiguous: a comma separates values; write a decimal point, or put a space after each comma", s.Line, s.Name)
		}
		if settings = append(settings, s); len(settings) > 200 {
			return nil, fmt.Errorf("line %d: the file has more keys than there are flags", s.Line)
		}
	}
	if parser.Error() != nil {
		return nil, syntaxError(text, parser.Error())
	}
	if settings == nil {
		return nil, errors.New("it is empty: it sets nothing")
	}
	return settings, nil
}

// A list such as [0,4, 0,5] or [0,5], whose first comma is likely a decimal comma.
var commaInNumber = regexp.MustCompile(`^\s*"?(?i:p|noise|tol|tilt|fault|eta\d|delta0|gamma.dec)"?\s*=\s*\[\s*0,\d+\s*[,\]]`)

func lineOf(text string, line int) string {
	lines := strings.SplitN(text, "\n", line+1)
	return lines[min(line, len(lines))-1]
}

func valueOf(node *unstable.Node, list bool) (text, kind string, err error) {
	switch text = string(node.Data); node.Kind {
	case unstable.String:
		return text, "text", nil
	case unstable.Bool:
		return text, "switch", nil
	case unstable.Float:
		return text, "number", nil
	case unstable.Integer:
		if n, err := strconv.ParseInt(text, 0, 64); err == nil && strings.ContainsAny(text, "xob") {
			text = strconv.FormatInt(n, 10)
		}
		return text, "number", nil
	case unstable.Array:
		var parts []string
		for children := node.Children(); list && children.Next(); {
			part, partKind, err := valueOf(children.Node(), false)
			if err != nil || strings.ContainsAny(part, ",;") {
				return "", "", errors.New("must be a list of single numbers or names")
			}
			if parts = append(parts, part); kind == "" {
				kind = partKind
			}
		}
		if len(parts) > 0 {
			return strings.Join(parts, ", "), kind, nil
		}
	default:
	}
	return "", "", errors.New("must be a number, a text in quotes, true, false or a list of these that is not empty")
}

func syntaxError(text string, cause error) error {
	// The decoder knows the line, and the parser alone does not.
	var located *toml.DecodeError
	if !errors.As(toml.Unmarshal([]byte(text), &struct{}{}), &located) {
		return cause
	}
	line, _ := located.Position()
	shown := []rune(Trim(lineOf(text, line)))
	return fmt.Errorf("line %d: cannot read %q: %w; names, formulas, fractions and ranges go in quotes, lists in brackets, and numbers have a decimal point",
		line, string(shown[:min(len(shown), 60)]), cause)
}
