package spec

import (
	"reflect"
	"slices"
)

// Method is one analysis with its settings.
type Method struct {
	Use   string   `yaml:"use" kinds:"method" doc:"Kind of method. Defaults to the key, when that is one."`
	Title string   `yaml:"title" doc:"Name shown in the report."`
	Paper string   `yaml:"paper" doc:"The paper whose method this is."`
	Given []string `yaml:"given" doc:"With paper: the settings that the paper states. The report lists the others as our assumptions."`

	Own Own

	Bands            Named[Band] `yaml:"bands" doc:"Frequency bands in Hz, added to or replacing lf: [0.04, 0.15], hf: [0.15, 0.4] and vhf: [0.4, 0.9]."`
	Total            []string    `yaml:"total" default:"[lf, hf, vhf]" doc:"The bands whose sum is the denominator of each BAND_share."`
	Spectrum         string      `yaml:"spectrum" default:"periodogram" enum:"periodogram,welch,lomb,ar,even" doc:"Spectral estimator; ar is autoregressive, and in even every usable second counts alike. The default is welch in version 2. From version 3, and for auto, it is even, or welch if window or welch_segment is given."`
	Window           string      `yaml:"window" default:"hann" enum:"hann,hamming,none" doc:"Taper applied before the transform."`
	Detrend          string      `yaml:"detrend" default:"linear" enum:"mean,linear,smoothness-priors" doc:"What is removed before the transform."`
	WelchSegment     Duration    `yaml:"welch_segment" default:"120s" range:"10..86400" doc:"Length of Welch's segments."`
	AROrder          int         `yaml:"ar_order" default:"16" range:"2..100" doc:"Order of the autoregressive model, at 4 Hz."`
	Lambda           float64     `yaml:"lambda" default:"500" range:"1..100000" doc:"Stiffness of the smoothness-priors trend, at 4 Hz. 500 removes what is slower than 0.035 Hz."`
	DetrendIntervals bool        `yaml:"detrend_intervals" default:"false" doc:"With smoothness-priors: also takes the trend from the intervals, before SDNN and the like."`
	Interpolation    string      `yaml:"interpolation" default:"sinc" enum:"sinc,spline" doc:"How a method of single beats samples its intervals evenly for the spectrum. The customary cubic spline loses some HF power."`
	AgreeWith        []string    `yaml:"agree_with" doc:"Methods to score this one against. Each gives measures such as r_vs_hrv."`

	catalog *Catalog
}

// Own points to each struct of settings that the catalog declares. Such a struct
// may have the methods Idle() []string, for keys that its values leave without
// effect, and Conflicts() []Conflict.
type Own []any

// OwnSettings returns a method's struct of settings of type T.
func OwnSettings[T any](m Method) T {
	for _, part := range m.Own {
		if settings, ok := part.(*T); ok {
			return *settings
		}
	}
	var none T
	return none
}

func (c *Catalog) newOwn() Own {
	var own Own
	for _, t := range c.ownTypes() {
		own = append(own, reflect.New(t).Interface())
	}
	return own
}

func (m Method) cloneOwn() Own {
	copied := m.catalog.newOwn()
	for i, part := range m.Own {
		reflect.ValueOf(copied[i]).Elem().Set(reflect.ValueOf(part).Elem())
	}
	return copied
}

// applying are the structs of settings that the method's kind takes.
func (m Method) applying() []any {
	var parts []any
	for _, key := range m.SettingKeys() {
		if key.own != nil && m.Own != nil && !slices.Contains(parts, m.Own[key.own.part]) {
			parts = append(parts, m.Own[key.own.part])
		}
	}
	return parts
}

// NewMethod returns a method of one kind with every default.
func (c *Catalog) NewMethod(kind string) Method {
	m := Method{Use: kind}
	c.SetDefaults(reflect.ValueOf(&m).Elem())
	m.Title = m.Kind().Title
	m.Bands = Named[Band]{{"lf", Band{0.04, 0.15}}, {"hf", Band{0.15, 0.4}}, {"vhf", Band{0.4, 0.9}}}
	m.SetVersionDefaults(1, func(string) bool { return false })
	return m
}

// YieldVHF makes way for an HF band that was widened into the default VHF band, which then starts above it or leaves the total.
func (m *Method) YieldVHF() {
	hf, _ := m.Bands.Get("hf")
	vhf, _ := m.Bands.Get("vhf")
	if hf.HighHz >= vhf.HighHz {
		m.Total = slices.DeleteFunc(slices.Clone(m.Total), func(name string) bool { return name == "vhf" })
	} else if hf.HighHz > vhf.LowHz {
		m.Bands = m.Bands.With("vhf", Band{hf.HighHz, vhf.HighHz})
	}
}

// Other returns a method of another kind, with every default.
func (m Method) Other(kind string) Method { return m.catalog.NewMethod(kind) }

// Method returns the method of that name; it is empty if there is none.
func (s *Study) Method(name string) Method {
	m, _ := s.Methods.Get(name)
	return m
}
