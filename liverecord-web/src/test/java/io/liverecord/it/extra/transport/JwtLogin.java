package io.liverecord.it.extra.transport;

import jakarta.annotation.security.DeclareRoles;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;
import org.eclipse.microprofile.auth.LoginConfig;

@ApplicationScoped
@ApplicationPath("jwt")
@LoginConfig(authMethod = "MP-JWT")
@DeclareRoles("admin")
public class JwtLogin extends Application {}
