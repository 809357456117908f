package io.liverecord.it.extra.tenants;

import io.liverecord.Channel;
import io.liverecord.Viewer;
import jakarta.inject.Inject;

@Channel("Tenant")
public class TenantChannel {
    @Inject
    Viewer viewer;

    @Channel.Action
    public String whoAmI() {
        return viewer.name() + " of " + viewer.tenant();
    }
}
