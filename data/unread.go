package data

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// unread lists formats that are known but not read, by how they start or by extension.
var unread = []struct {
	magic      string
	extensions []string
	message    string
}{
	{"MATLAB 7.3", nil, "MATLAB 7.3 files are not read; in MATLAB, load it and run save('name.mat', '-v7')"},
	{"\x89HDF", []string{".h5", ".hdf5", ".nwb", ".snirf"}, "HDF5 files are not read; read the signal with h5py and save it with numpy.save"},
	{"XDF:", []string{".xdf", ".xdfz"}, "XDF (Lab Streaming Layer) files are not read; read it with pyxdf and save a stream's time_stamps and time_series as CSV"},
	{"Obj\x01", []string{".avro"}, "Avro files (such as Empatica EmbracePlus's) are not read; read it with fastavro and save the BVP values as CSV"},
	{"TDSm", []string{".tdms"}, "TDMS files are not read; convert it to CSV with npTDMS, or save it from LabVIEW as .lvm"},
	{"PAR1", []string{".parquet", ".feather"}, "Parquet and Feather files are not read; read it with pandas and save it with to_csv"},
	{"\x80\x04\x95", []string{".pkl", ".pickle"}, "Python pickles are not read, since they can run code; load it and save the signal with numpy.save"},
	{"RIFF", []string{".wav"}, "WAV files are not read; read it with scipy.io.wavfile and save it with numpy.save"},
	{"ANN  1.0", nil, "ISHNE annotation files are not read; name the .ecg file beside it"},
	{"", []string{".dcm", ".dicom"}, "DICOM waveforms are not read; read it with pydicom's waveform_array and save it with numpy.save"},
	{"", []string{".scp", ".mwf", ".mfer"}, "SCP-ECG and MFER files are not read; convert it to EDF, as with BioSig's save2gdf"},
	{"", []string{".adicht", ".adidat"}, "LabChart's own files are not read; export it from LabChart as text or MATLAB"},
	{"", []string{".puls"}, "Siemens physiological logs are not read; convert it to BIDS physio, as with bidsphysio"},
	{"", []string{".fif", ".set", ".cnt", ".gdf"}, "this EEG format is not read; export it as EDF or BrainVision, as with MNE-Python"},
	{"", []string{".xlsx", ".xls", ".ods"}, "recordings are not read from workbooks; save the sheet as CSV"},
	{"", []string{".edf", ".bdf"}, "the file does not start with an EDF or BDF header"},
	{"", []string{".fit"}, "the file does not start with a FIT header"},
	{"PK\x03\x04", []string{".zip"}, "unpack the archive, and name a file in it"},
}

// headers gives the file by which each part of a recording is opened.
var headers = map[string][]string{".dat": {".hea", ".vhdr"}, ".mat": {".hea"}, ".ecg": {".hea"}, ".eeg": {".vhdr"}, ".vmrk": {".vhdr"}}

// refuseUnread names the way out for a file that cannot be opened as it is.
func refuseUnread(path string, start []byte) error {
	for _, extension := range headers[extensionOf(path)] {
		header := strings.TrimSuffix(path, filepath.Ext(path)) + extension
		if _, err := os.Stat(header); err == nil {
			return fmt.Errorf("this recording is opened by its header; name %s instead", filepath.Base(header))
		}
	}
	for _, format := range unread {
		if format.magic != "" && bytes.HasPrefix(start, []byte(format.magic)) || slices.Contains(format.extensions, extensionOf(path)) {
			return errors.New(format.message)
		}
	}
	return nil
}

func extensionOf(path string) string { return strings.ToLower(filepath.Ext(path)) }
