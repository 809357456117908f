package io.liverecord.ledger;

import io.liverecord.Attributes;
import io.liverecord.Viewer;
import jakarta.enterprise.context.ApplicationScoped;

/** Has no scope: it reads the team and its memberships in Java, and so hides most rows between those of a window. */
@ApplicationScoped
public class MemoPolicy extends PaperPolicy<Memo> {
    @Override
    public Attributes visibleAttributes(Memo memo, Viewer viewer) {
        return switch (Access.to(memo.getTeam(), viewer)) {
            case NONE -> Attributes.none();
            case PLAIN -> memo.isDraft() ? Attributes.none() : ALL;
            case SECRETS -> ALL;
        };
    }
}
