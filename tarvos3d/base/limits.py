"""Sizes past which input is refused at once. All lie well above real use."""

MAX_FILE_BYTES = 256 * 2**20  # a table, an element file, a download; also a workbook once unpacked
MAX_ROWS = 100_000  # in an observation table
MAX_COLUMNS = 1_000
MAX_FIT_POINTS = 10_000
MAX_ELEMENT_SETS = 500_000
MAX_NESTING = 32  # in JSON and XML
MAX_PIXELS = 200_000_000
MAX_DAYS = 366
MAX_SATELLITE_DAYS = 500_000  # satellites times days in one pass search
MAX_EPHEMERIS_POINTS = 1_000_000
MAX_POSITIONS = 100_000_000
MAX_CLOCK_OFFSET_S = 366 * 86_400
