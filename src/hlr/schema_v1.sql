-- The HLR database, version 1. A later version is a further file that migrates from this one.
CREATE TABLE subscriber (
	-- The ten digits of the mobile identification number
	min INTEGER PRIMARY KEY,
	-- The serial number that the mobile must present; 0 accepts any
	esn INTEGER NOT NULL DEFAULT 0,
	-- The directory number, if it is not the MIN
	mdn TEXT UNIQUE,
	-- The bits of enum service
	services INTEGER NOT NULL DEFAULT 0,
	forward_to TEXT,

	-- The node that registered the mobile, by point code or global title. The SSN is 0 while it is detached.
	serving_pc INTEGER NOT NULL DEFAULT 0,
	serving_title TEXT,
	serving_ssn INTEGER NOT NULL DEFAULT 0,
	-- The MSCID and the stamp in that registration
	mscid INTEGER NOT NULL DEFAULT 0,
	stamp INTEGER NOT NULL DEFAULT 0
);
