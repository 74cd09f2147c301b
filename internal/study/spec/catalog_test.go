package spec_test

import _ "reproduce/internal/catalog" // the tests name real methods and measures
