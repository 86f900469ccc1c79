package io.landpulse.app.web.http;

import io.javalin.http.Handler;
import io.javalin.router.JavalinDefaultRoutingApi;

/** Where features add their routes. None can be added without saying who may use it. */
public final class Routes {
  private final JavalinDefaultRoutingApi router;
  private final AccessControl gate;

  Routes(JavalinDefaultRoutingApi router, AccessControl gate) {
    this.router = router;
    this.gate = gate;
  }

  public void get(String path, AccessControl.Right right, Handler handler) {
    router.get(path, guarded(right, handler));
  }

  public void post(String path, AccessControl.Right right, Handler handler) {
    router.post(path, guarded(right, handler));
  }

  private Handler guarded(AccessControl.Right right, Handler handler) {
    return request -> {
      gate.check(request, right);
      handler.handle(request);
    };
  }
}
