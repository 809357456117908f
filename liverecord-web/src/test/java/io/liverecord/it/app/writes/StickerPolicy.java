package io.liverecord.it.app.writes;

import io.liverecord.Attributes;
import io.liverecord.Viewer;
import io.liverecord.WritePolicy;
import jakarta.enterprise.context.ApplicationScoped;

@ApplicationScoped
public class StickerPolicy implements WritePolicy<Sticker> {
    private static final Attributes ALL = Attributes.of("slug", "colour");

    @Override
    public Attributes visibleAttributes(Sticker sticker, Viewer viewer) {
        return "invisible".equals(sticker.colour) ? Attributes.none() : ALL;
    }

    @Override
    public Attributes writableAttributes(Viewer viewer) {
        return ALL;
    }

    @Override
    public boolean mayCreate(Sticker sticker, Viewer viewer) {
        return true;
    }

    @Override
    public boolean mayUpdate(Sticker sticker, Viewer viewer) {
        return true;
    }

    @Override
    public boolean mayDestroy(Sticker sticker, Viewer viewer) {
        return true;
    }
}
