package draft

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"reproduce/data"
	"reproduce/internal/frozen"
	"reproduce/internal/lists"
)

const (
	maxFiles = 100_000
	// probeRateHz opens a file that states no rate, only to learn its channels.
	probeRateHz = 100
	// fewestSamples is 10 s at 20 Hz; fewer rows are a table of something else.
	fewestSamples = 200
	mostShaped    = 64 // channels that are looked at
)

var (
	documentExtensions = strings.Fields(`.md .pdf .doc .docx .rtf .html .yaml .yml .png .jpg .jpeg .svg .pptx .py .r .m .ipynb .sh .log`)
	documentName       = regexp.MustCompile(`(?i)^(readme|licen[cs]e|records|annotators|sha256sums)(\.txt)?$`)
)

// recording is what a draft needs to know of one file.
type recording struct {
	path       string // from the folder, with slashes
	format     string
	channels   []data.Channel
	annotators []string
	events     []string // the texts of those that last long enough to analyse
	unit       string   // of intervals, where the file does not state it and the values tell
	lacksRate  bool
	shaped     bool // a channel plainly has the shape of an ECG or a pulse
	headerOnly bool // a WFDB record without its signal files
}

func (r recording) names(kinds ...data.Kind) []string {
	var names []string
	for _, channel := range r.channels {
		if slices.Contains(kinds, channel.Kind) {
			names = append(names, channel.Name)
		}
	}
	return names
}

func (r recording) has(kinds ...data.Kind) bool { return r.names(kinds...) != nil }

// folder is a folder's files, sorted into recordings and the rest.
type folder struct {
	dir        string
	files      []string
	recordings []recording
	reasons    map[string]string // why each other path is skipped
}

func (f *folder) full(name string) string { return filepath.Join(f.dir, filepath.FromSlash(name)) }

func (f *folder) skipped() []Skip {
	return lists.Map(slices.Sorted(maps.Keys(f.reasons)), func(name string) Skip { return Skip{name, f.reasons[name]} })
}

// drop skips the recordings for which reason gives one.
func (f *folder) drop(reason func(recording) string) {
	f.recordings = slices.DeleteFunc(f.recordings, func(r recording) bool {
		why := reason(r)
		if why != "" {
			f.reasons[r.path] = why
		}
		return why != ""
	})
}

func scan(ctx context.Context, dir string) (*folder, error) {
	f := &folder{dir: dir, reasons: map[string]string{}}
	if err := f.list(); err != nil {
		return nil, err
	}
	if err := f.open(ctx); err != nil {
		return nil, err
	}
	return f, nil
}

// Candidates lists the files in a folder and its subfolders that may be recordings, without opening them.
func Candidates(dir string) ([]string, error) {
	f := &folder{dir: dir, reasons: map[string]string{}}
	err := f.list()
	names := lists.Where(f.files, func(name string) bool { return f.reasons[name] == "" && !isNamedSubjects(name) })
	return lists.Map(names, f.full), err
}

// list finds the files, and sets aside those that plainly are no recording.
func (f *folder) list() error {
	if err := fs.WalkDir(os.DirFS(f.dir), ".", f.visit); err != nil {
		return fmt.Errorf("%s: %w", f.dir, err)
	}
	f.skipCompanions()
	return nil
}

func (f *folder) visit(name string, entry fs.DirEntry, err error) error {
	if name == "." {
		return err
	}
	base := path.Base(name)
	info, statErr := os.Stat(f.full(name))
	switch extension := strings.ToLower(path.Ext(base)); {
	case strings.HasPrefix(base, ".") || strings.HasPrefix(base, "~$") || base == "__MACOSX" || name == schemaFile:
	case err != nil || statErr != nil:
		f.reasons[name] = "it cannot be opened"
	case entry.IsDir() && exists(f.full(name), "results.json"):
		f.reasons[name] = "a report's folder"
	case entry.IsDir() && strings.HasSuffix(name, frozen.Suffix):
		f.reasons[name] = "stored observations"
	case entry.IsDir():
		return nil
	case !info.Mode().IsRegular():
		f.reasons[name] = "a link to a folder, or a special file"
	case strings.HasSuffix(base, "_events.tsv") || strings.HasSuffix(base, "_channels.tsv") || strings.HasSuffix(base, "_scans.tsv") || strings.HasSuffix(base, "_sessions.tsv"):
		f.reasons[name] = "a BIDS table; events are read with their recording"
	case isEdits(f.full(name)):
		f.reasons[name] = "a table of edits"
	case extension == ".json":
		f.reasons[name] = "a JSON sidecar, read with its recording if that needs it"
	case slices.Contains(documentExtensions, extension) || documentName.MatchString(base):
		f.reasons[name] = "a document, picture or script"
	case len(f.files) == maxFiles:
		return fmt.Errorf("there are more than %d files; name the folder that holds just the recordings", maxFiles)
	default:
		f.files = append(f.files, name)
	}
	if entry.IsDir() {
		return fs.SkipDir
	}
	return nil
}

// skipCompanions sets aside the signal, segment and annotation files of WFDB and BrainVision records.
func (f *folder) skipCompanions() {
	const reason = "part of a record, which is listed by its header file"
	records := map[string]bool{}
	for _, name := range f.files {
		if isHeader(name) {
			records[stem(name)] = true
		} else if !strings.EqualFold(path.Ext(name), ".vhdr") {
			continue
		}
		parts, _ := data.Files(f.full(name)) // a faulty header is reported when it is opened
		for _, part := range parts {
			if relative, err := filepath.Rel(f.dir, part); err == nil && filepath.ToSlash(relative) != name {
				f.reasons[filepath.ToSlash(relative)] = reason
			}
		}
	}
	for _, name := range f.files {
		if !isHeader(name) && (records[stem(name)] || records[stem(stem(name))]) {
			f.reasons[name] = reason
		}
	}
}

func isHeader(name string) bool { return strings.EqualFold(path.Ext(name), ".hea") }

// stem is a path without its extension, or without the two of a .csv.gz.
func stem(name string) string {
	name = strings.TrimSuffix(name, ".gz")
	return strings.TrimSuffix(name, path.Ext(name))
}

func (f *folder) open(ctx context.Context) error {
	names := slices.DeleteFunc(slices.Clone(f.files), func(name string) bool { return f.reasons[name] != "" })
	opened, reasons := make([]recording, len(names)), make([]string, len(names))
	var group errgroup.Group
	group.SetLimit(min(runtime.GOMAXPROCS(0), 4))
	for i, name := range names {
		group.Go(func() error {
			if ctx.Err() == nil {
				opened[i], reasons[i] = f.probe(name)
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for i, name := range names {
		if reasons[i] != "" {
			f.reasons[name] = reasons[i]
		} else {
			f.recordings = append(f.recordings, opened[i])
		}
	}
	return nil
}

// probe opens a file, or says why it is no recording.
func (f *folder) probe(name string) (recording, string) {
	opened, err := data.Open(f.full(name), data.Options{})
	lacksRate := errors.Is(err, data.ErrRate)
	if lacksRate {
		opened, err = data.Open(f.full(name), data.Options{RateHz: probeRateHz})
	}
	if err != nil {
		return recording{}, strings.TrimPrefix(err.Error(), f.full(name)+": ")
	}
	parts, _ := data.Files(f.full(name)) // the file has just been opened
	r := recording{
		path: name, format: opened.Format, channels: opened.Channels, annotators: opened.Annotators(), events: longEvents(opened),
		lacksRate: lacksRate, headerOnly: isHeader(name) && len(parts) == 1,
	}
	for i := 0; i < min(len(r.channels), mostShaped) && !r.shaped && !lacksRate && !r.has(data.Pulse, data.ECG, data.Intervals); i++ {
		r.shaped = !slices.Contains(opened.Accelerometer(), i) && opened.Mismatch(i, data.Pulse)+opened.Mismatch(i, data.ECG) != ""
	}
	switch {
	case len(r.channels) == 0:
		return r, "it holds no signal"
	case r.has(data.Intervals):
		r.unit = map[string]string{"s": "s", "ms": "ms"}[opened.GuessedUnit]
	case !r.has(data.Pulse, data.ECG, data.Other):
		return r, "it holds heart rates, not a waveform or beat intervals"
	case !slices.ContainsFunc(r.channels, func(c data.Channel) bool { return c.Samples >= fewestSamples }):
		return r, "it has too few rows to be a recording"
	}
	return r, ""
}

func longEvents(opened *data.Recording) (texts []string) {
	const shortestS = 30                // of a stretch in a study
	events, _ := opened.Annotations("") // most files have none
	for _, event := range events {
		if event.DurationS >= shortestS {
			texts = append(texts, strings.TrimSpace(event.Text))
		}
	}
	return distinct(texts)
}

// keepBest leaves one file for each session where a device writes several, and
// keeps files of unmarked channels only if there are no others.
func (f *folder) keepBest() {
	anyMarked, withWaveform := false, map[[2]string]bool{}
	device := func(r recording) [2]string { return [2]string{path.Dir(r.path), r.format} }
	for _, r := range f.recordings {
		anyMarked = anyMarked || r.has(data.Pulse, data.ECG, data.Intervals)
		withWaveform[device(r)] = withWaveform[device(r)] || r.has(data.Pulse, data.ECG)
	}
	f.drop(func(r recording) string {
		switch {
		case !anyMarked || r.has(data.Pulse, data.ECG):
			return ""
		case !r.has(data.Intervals):
			return "no channel is marked as pulse, ECG or beat intervals; if one is, add a row for the file"
		case withWaveform[device(r)]:
			return "beat intervals, beside waveforms of the same format; add a row to analyse them too"
		}
		return ""
	})
}
