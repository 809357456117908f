package io.liverecord.it.app.transport;

import jakarta.enterprise.context.RequestScoped;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;

@RequestScoped
@Path("sign-in-gate")
public class SignInGate {
    @GET
    public String waiting() {
        return String.valueOf(SlowSignIn.GATE.getQueueLength());
    }

    @POST
    public void open() {
        SlowSignIn.GATE.release();
    }
}
