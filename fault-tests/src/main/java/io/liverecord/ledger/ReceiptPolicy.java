package io.liverecord.ledger;

import io.liverecord.Attributes;
import io.liverecord.Viewer;
import io.liverecord.Where;
import jakarta.enterprise.context.ApplicationScoped;

/** The scope alone decides: a team's receipts are for its trusted members. */
@ApplicationScoped
public class ReceiptPolicy extends PaperPolicy<Receipt> {
    @Override
    public Attributes visibleInScope(Viewer viewer) {
        return ALL;
    }

    @Override
    public Where scope(Viewer viewer) {
        if (Access.seesAll(viewer)) {
            return Where.all();
        }
        return viewer.isSignedIn()
                ? Where.of("team_memberships_person_eq", viewer.name()).and("team_memberships_trusted_eq", true)
                : Where.none();
    }
}
