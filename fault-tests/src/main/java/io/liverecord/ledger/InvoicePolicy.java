package io.liverecord.ledger;

import io.liverecord.Attributes;
import io.liverecord.Viewer;
import io.liverecord.Where;
import jakarta.enterprise.context.ApplicationScoped;

/** The scope keeps a team's invoices to its members, and Java hides the drafts in between from the untrusted ones. */
@ApplicationScoped
public class InvoicePolicy extends PaperPolicy<Invoice> {
    @Override
    public Attributes visibleAttributes(Invoice invoice, Viewer viewer) {
        return !invoice.isDraft() || Access.to(invoice.getTeam(), viewer) == Access.SECRETS ? ALL : Attributes.none();
    }

    @Override
    public Where scope(Viewer viewer) {
        if (Access.seesAll(viewer)) {
            return Where.all();
        }
        return viewer.isSignedIn() ? Where.of("team_memberships_person_eq", viewer.name()) : Where.none();
    }
}
