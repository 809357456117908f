package io.liverecord.it.app.writes;

import io.liverecord.Attributes;
import io.liverecord.Viewer;
import io.liverecord.WritePolicy;
import jakarta.enterprise.context.ApplicationScoped;

/** Anyone adds a card to a board that they can see; only the board's owner changes it. */
@ApplicationScoped
public class CardPolicy implements WritePolicy<Card> {
    @Override
    public Attributes visibleAttributes(Card card, Viewer viewer) {
        return Attributes.all();
    }

    @Override
    public Attributes writableAttributes(Viewer viewer) {
        return Attributes.all();
    }

    @Override
    public boolean mayCreate(Card card, Viewer viewer) {
        return viewer.isSignedIn();
    }

    @Override
    public boolean mayUpdate(Card card, Viewer viewer) {
        return viewer.is(card.board.owner);
    }

    @Override
    public boolean mayDestroy(Card card, Viewer viewer) {
        return mayUpdate(card, viewer);
    }
}
