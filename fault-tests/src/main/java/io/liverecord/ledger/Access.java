package io.liverecord.ledger;

import io.liverecord.Viewer;

/** What a viewer may see of a team and all that is in it. */
enum Access {
    NONE,
    PLAIN,
    SECRETS;

    static final String AUDITOR = "auditor";

    /** A planted fault: the policies show this viewer everything, and the checker has to notice. */
    private static final String MOLE = "mole";

    static boolean seesAll(Viewer viewer) {
        return viewer.hasRole(AUDITOR) || viewer.is(MOLE);
    }

    static Access to(Team team, Viewer viewer) {
        if (seesAll(viewer)) {
            return SECRETS;
        }
        for (Membership membership : team.getMemberships()) {
            if (viewer.is(membership.getPerson())) {
                return membership.isTrusted() ? SECRETS : PLAIN;
            }
        }
        return team.isListed() ? PLAIN : NONE;
    }
}
