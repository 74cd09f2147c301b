// Package aecg reads the rhythm waveforms of an HL7 annotated ECG (aECG), and
// names the other kinds of XML that it is given.
package aecg

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"reproduce/data/internal/source"
)

var (
	xmlStart  = regexp.MustCompile(`^\s*<(\?xml|!--|(\w+:)?AnnotatedECG)`)
	unmarkers = strings.NewReplacer("\ufeff", "", "\xff\xfe", "", "\xfe\xff", "", "\x00", "") // for any Unicode encoding
)

// IsXML reports whether a file is XML, whose numbers must not be taken for a table.
func IsXML(start []byte, extension string) bool {
	text := unmarkers.Replace(string(start))
	return xmlStart.MatchString(text) || extension == ".xml" && strings.HasPrefix(strings.TrimSpace(text), "<")
}

// document leaves out the subject, and the derived series, which hold averaged beats.
type document struct {
	Sets []sequenceSet `xml:"component>series>component>sequenceSet"`
}

// sequenceSet is leads that were recorded together, and their time.
type sequenceSet struct {
	Sequences []sequence `xml:"component>sequence"`
}

type sequence struct {
	Code struct {
		Code string `xml:"code,attr"`
	} `xml:"code"`
	Head      quantity `xml:"value>head"`
	Increment quantity `xml:"value>increment"`
	Origin    quantity `xml:"value>origin"`
	Scale     quantity `xml:"value>scale"`
	Digits    string   `xml:"value>digits"`
}

type quantity struct {
	Value string `xml:"value,attr"`
	Unit  string `xml:"unit,attr"`
}

// Open reads a whole file. Of several sets of leads it takes the longest.
func Open(path string) (*source.File, error) {
	text, err := source.ReadText(path, source.MaxXMLBytes)
	if err != nil {
		return nil, err
	}
	doc, err := parse(text)
	if err != nil {
		return nil, err
	}
	var files []*source.File
	for i, set := range doc.Sets {
		f, err := set.open()
		if err != nil {
			return nil, fmt.Errorf("HL7 sequenceSet %d: %w; export the recording again", i+1, err)
		}
		if len(f.Channels) > 0 {
			files = append(files, f)
		}
	}
	if len(files) == 0 {
		return nil, errors.New("this HL7 aECG file holds no lead with digits; export it with its waveforms inside")
	}
	f := slices.MaxFunc(files, func(a, b *source.File) int { return cmp.Compare(a.DurationS, b.DurationS) })
	if len(files) > 1 {
		f.Warnf("the file holds %d sets of leads, and only the longest is read", len(files))
	}
	return f, nil
}

// otherRoots names XML that is not read, by its outermost element.
var otherRoots = map[string]string{"RestingECG": "GE MUSE ", "CardiologyXML": "GE CardioSoft ", "restingecgdata": "Philips ", "HealthData": "Apple Health "}

func parse(text string) (doc document, err error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for err == nil {
		var token xml.Token
		token, err = decoder.Token()
		root, ok := token.(xml.StartElement)
		if !ok {
			continue
		}
		if name := root.Name.Local; name != "AnnotatedECG" {
			return doc, fmt.Errorf("this is %sXML (<%.40s>), and of XML only HL7 aECG is read; export the recording as that, or as EDF or CSV", otherRoots[name], name)
		}
		if err = decoder.DecodeElement(&doc, &root); err == nil {
			return doc, nil
		}
	}
	return doc, fmt.Errorf("the XML is damaged or cut short: %w", err)
}

func (s sequenceSet) open() (*source.File, error) {
	f := &source.File{Format: "HL7 aECG"}
	var leads []lead
	rateHz := math.NaN()
	for _, q := range s.Sequences {
		switch code := q.Code.Code; {
		case strings.HasPrefix(code, "TIME_"):
			rateHz, f.Start = 1/q.Increment.in(secondsPer, "s"), q.Head.dayTime()
		case strings.TrimSpace(q.Digits) != "":
			l, err := q.lead()
			if err != nil {
				return nil, fmt.Errorf("%.40s: %w", code, err)
			}
			if leads = append(leads, l); len(leads) > source.MaxChannels {
				return nil, fmt.Errorf("it has more than the limit of %d leads", source.MaxChannels)
			}
		}
	}
	if len(leads) > 0 && math.IsNaN(rateHz) {
		return nil, errors.New("its time has no increment in s, ms or us, so the rate is unknown")
	}
	for _, l := range leads {
		if err := source.CheckSize(float64(len(l.digits)), rateHz); err != nil {
			return nil, err
		}
		f.DurationS = max(f.DurationS, float64(len(l.digits))/rateHz)
		f.Channels = append(f.Channels, source.Channel{Name: l.name, Unit: l.unit, RateHz: rateHz, Samples: len(l.digits), Kind: l.kind})
	}
	f.Stream = func(channel int, digital bool, out *source.Sink) error {
		leads[channel].stream(digital, out)
		return nil
	}
	return f, nil
}
