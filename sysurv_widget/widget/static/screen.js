/* Built from js/ by `npm run build`. Do not edit. */
var ke=Object.defineProperty;var R=(t,e)=>{for(var s in e)ke(t,s,{get:e[s],enumerable:!0})};var At=globalThis,Dt=t=>t,nt=At.trustedTypes,jt=nt?nt.createPolicy("lit-html",{createHTML:t=>t}):void 0,_t="$lit$",M=`lit$${Math.random().toFixed(9).slice(2)}$`,xt="?"+M,Me=`<${xt}>`,I=document,J=()=>I.createComment(""),Q=t=>t===null||typeof t!="object"&&typeof t!="function",wt=Array.isArray,qt=t=>wt(t)||typeof t?.[Symbol.iterator]=="function",yt=`[ 	
\f\r]`,Z=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,Vt=/-->/g,zt=/>/g,B=RegExp(`>|${yt}(?:([^\\s"'>=/]+)(${yt}*=${yt}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),Ft=/'/g,Wt=/"/g,Kt=/^(?:script|style|textarea|title)$/i,kt=t=>(e,...s)=>({_$litType$:t,strings:e,values:s}),c=kt(1),Is=kt(2),Ls=kt(3),x=Symbol.for("lit-noChange"),d=Symbol.for("lit-nothing"),Gt=new WeakMap,O=I.createTreeWalker(I,129);function Yt(t,e){if(!wt(t)||!t.hasOwnProperty("raw"))throw Error("invalid template strings array");return jt!==void 0?jt.createHTML(e):e}var Xt=(t,e)=>{let s=t.length-1,n=[],o,i=e===2?"<svg>":e===3?"<math>":"",r=Z;for(let a=0;a<s;a++){let l=t[a],p,$,u=-1,h=0;for(;h<l.length&&(r.lastIndex=h,$=r.exec(l),$!==null);)h=r.lastIndex,r===Z?$[1]==="!--"?r=Vt:$[1]!==void 0?r=zt:$[2]!==void 0?(Kt.test($[2])&&(o=RegExp("</"+$[2],"g")),r=B):$[3]!==void 0&&(r=B):r===B?$[0]===">"?(r=o??Z,u=-1):$[1]===void 0?u=-2:(u=r.lastIndex-$[2].length,p=$[1],r=$[3]===void 0?B:$[3]==='"'?Wt:Ft):r===Wt||r===Ft?r=B:r===Vt||r===zt?r=Z:(r=B,o=void 0);let v=r===B&&t[a+1].startsWith("/>")?" ":"";i+=r===Z?l+Me:u>=0?(n.push(p),l.slice(0,u)+_t+l.slice(u)+M+v):l+M+(u===-2?a:v)}return[Yt(t,i+(t[s]||"<?>")+(e===2?"</svg>":e===3?"</math>":"")),n]},tt=class t{constructor({strings:e,_$litType$:s},n){let o;this.parts=[];let i=0,r=0,a=e.length-1,l=this.parts,[p,$]=Xt(e,s);if(this.el=t.createElement(p,n),O.currentNode=this.el.content,s===2||s===3){let u=this.el.content.firstChild;u.replaceWith(...u.childNodes)}for(;(o=O.nextNode())!==null&&l.length<a;){if(o.nodeType===1){if(o.hasAttributes())for(let u of o.getAttributeNames())if(u.endsWith(_t)){let h=$[r++],v=o.getAttribute(u).split(M),f=/([.?@])?(.*)/.exec(h);l.push({type:1,index:i,name:f[2],strings:v,ctor:f[1]==="."?it:f[1]==="?"?rt:f[1]==="@"?at:U}),o.removeAttribute(u)}else u.startsWith(M)&&(l.push({type:6,index:i}),o.removeAttribute(u));if(Kt.test(o.tagName)){let u=o.textContent.split(M),h=u.length-1;if(h>0){o.textContent=nt?nt.emptyScript:"";for(let v=0;v<h;v++)o.append(u[v],J()),O.nextNode(),l.push({type:2,index:++i});o.append(u[h],J())}}}else if(o.nodeType===8)if(o.data===xt)l.push({type:2,index:i});else{let u=-1;for(;(u=o.data.indexOf(M,u+1))!==-1;)l.push({type:7,index:i}),u+=M.length-1}i++}}static createElement(e,s){let n=I.createElement("template");return n.innerHTML=e,n}};function L(t,e,s=t,n){if(e===x)return e;let o=n!==void 0?s._$Co?.[n]:s._$Cl,i=Q(e)?void 0:e._$litDirective$;return o?.constructor!==i&&(o?._$AO?.(!1),i===void 0?o=void 0:(o=new i(t),o._$AT(t,s,n)),n!==void 0?(s._$Co??=[])[n]=o:s._$Cl=o),o!==void 0&&(e=L(t,o._$AS(t,e.values),o,n)),e}var ot=class{constructor(e,s){this._$AV=[],this._$AN=void 0,this._$AD=e,this._$AM=s}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(e){let{el:{content:s},parts:n}=this._$AD,o=(e?.creationScope??I).importNode(s,!0);O.currentNode=o;let i=O.nextNode(),r=0,a=0,l=n[0];for(;l!==void 0;){if(r===l.index){let p;l.type===2?p=new F(i,i.nextSibling,this,e):l.type===1?p=new l.ctor(i,l.name,l.strings,this,e):l.type===6&&(p=new lt(i,this,e)),this._$AV.push(p),l=n[++a]}r!==l?.index&&(i=O.nextNode(),r++)}return O.currentNode=I,o}p(e){let s=0;for(let n of this._$AV)n!==void 0&&(n.strings!==void 0?(n._$AI(e,n,s),s+=n.strings.length-2):n._$AI(e[s])),s++}},F=class t{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(e,s,n,o){this.type=2,this._$AH=d,this._$AN=void 0,this._$AA=e,this._$AB=s,this._$AM=n,this.options=o,this._$Cv=o?.isConnected??!0}get parentNode(){let e=this._$AA.parentNode,s=this._$AM;return s!==void 0&&e?.nodeType===11&&(e=s.parentNode),e}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(e,s=this){e=L(this,e,s),Q(e)?e===d||e==null||e===""?(this._$AH!==d&&this._$AR(),this._$AH=d):e!==this._$AH&&e!==x&&this._(e):e._$litType$!==void 0?this.$(e):e.nodeType!==void 0?this.T(e):qt(e)?this.k(e):this._(e)}O(e){return this._$AA.parentNode.insertBefore(e,this._$AB)}T(e){this._$AH!==e&&(this._$AR(),this._$AH=this.O(e))}_(e){this._$AH!==d&&Q(this._$AH)?this._$AA.nextSibling.data=e:this.T(I.createTextNode(e)),this._$AH=e}$(e){let{values:s,_$litType$:n}=e,o=typeof n=="number"?this._$AC(e):(n.el===void 0&&(n.el=tt.createElement(Yt(n.h,n.h[0]),this.options)),n);if(this._$AH?._$AD===o)this._$AH.p(s);else{let i=new ot(o,this),r=i.u(this.options);i.p(s),this.T(r),this._$AH=i}}_$AC(e){let s=Gt.get(e.strings);return s===void 0&&Gt.set(e.strings,s=new tt(e)),s}k(e){wt(this._$AH)||(this._$AH=[],this._$AR());let s=this._$AH,n,o=0;for(let i of e)o===s.length?s.push(n=new t(this.O(J()),this.O(J()),this,this.options)):n=s[o],n._$AI(i),o++;o<s.length&&(this._$AR(n&&n._$AB.nextSibling,o),s.length=o)}_$AR(e=this._$AA.nextSibling,s){for(this._$AP?.(!1,!0,s);e!==this._$AB;){let n=Dt(e).nextSibling;Dt(e).remove(),e=n}}setConnected(e){this._$AM===void 0&&(this._$Cv=e,this._$AP?.(e))}},U=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(e,s,n,o,i){this.type=1,this._$AH=d,this._$AN=void 0,this.element=e,this.name=s,this._$AM=o,this.options=i,n.length>2||n[0]!==""||n[1]!==""?(this._$AH=Array(n.length-1).fill(new String),this.strings=n):this._$AH=d}_$AI(e,s=this,n,o){let i=this.strings,r=!1;if(i===void 0)e=L(this,e,s,0),r=!Q(e)||e!==this._$AH&&e!==x,r&&(this._$AH=e);else{let a=e,l,p;for(e=i[0],l=0;l<i.length-1;l++)p=L(this,a[n+l],s,l),p===x&&(p=this._$AH[l]),r||=!Q(p)||p!==this._$AH[l],p===d?e=d:e!==d&&(e+=(p??"")+i[l+1]),this._$AH[l]=p}r&&!o&&this.j(e)}j(e){e===d?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,e??"")}},it=class extends U{constructor(){super(...arguments),this.type=3}j(e){this.element[this.name]=e===d?void 0:e}},rt=class extends U{constructor(){super(...arguments),this.type=4}j(e){this.element.toggleAttribute(this.name,!!e&&e!==d)}},at=class extends U{constructor(e,s,n,o,i){super(e,s,n,o,i),this.type=5}_$AI(e,s=this){if((e=L(this,e,s,0)??d)===x)return;let n=this._$AH,o=e===d&&n!==d||e.capture!==n.capture||e.once!==n.once||e.passive!==n.passive,i=e!==d&&(n===d||o);o&&this.element.removeEventListener(this.name,this,n),i&&this.element.addEventListener(this.name,this,e),this._$AH=e}handleEvent(e){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,e):this._$AH.handleEvent(e)}},lt=class{constructor(e,s,n){this.element=e,this.type=6,this._$AN=void 0,this._$AM=s,this.options=n}get _$AU(){return this._$AM._$AU}_$AI(e){L(this,e)}},Zt={M:_t,P:M,A:xt,C:1,L:Xt,R:ot,D:qt,V:L,I:F,H:U,N:rt,U:at,B:it,F:lt},Te=At.litHtmlPolyfillSupport;Te?.(tt,F),(At.litHtmlVersions??=[]).push("3.3.3");var Jt=(t,e,s)=>{let n=s?.renderBefore??e,o=n._$litPart$;if(o===void 0){let i=s?.renderBefore??null;n._$litPart$=o=new F(e.insertBefore(J(),i),i,void 0,s??{})}return o._$AI(t),o};function Qt({view:t,after:e},{model:s,el:n,send:o},i=""){let r=["props","backdrop","help"].map(h=>i+h),a=new Map,l=!1;function p(){l=!1;let[h,v,f]=r.map(A=>s.get(A));if(!Object.keys(h).length)return;let g={props:h,backdrop:v,help:f,send:o,el:n,local:a,redraw:$};Jt(t(g),n),e?.(g)}function $(){l||queueMicrotask(p),l=!0}n.addEventListener("focusin",h=>{_(h).dataset.lmSuppressShortcuts="true"});for(let h of r)s.on(`change:${h}`,$);let u=new ResizeObserver(()=>{a.set("resized",!0),$()});return e&&u.observe(n),p(),()=>u.disconnect()}function _(t){return t.target}function m(t){return`${(100*t).toFixed(2)}%`}var Tt={};R(Tt,{view:()=>Ie});var T={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},N=t=>(...e)=>({_$litDirective$:t,values:e}),k=class{constructor(e){}get _$AU(){return this._$AM._$AU}_$AT(e,s,n){this._$Ct=e,this._$AM=s,this._$Ci=n}_$AS(e,s){return this.update(e,s)}update(e,s){return this.render(...s)}};var Ee={},E=N(class extends k{constructor(){super(...arguments),this.ot=Ee}render(t,e){return e()}update(t,[e,s]){if(Array.isArray(e)){if(Array.isArray(this.ot)&&this.ot.length===e.length&&e.every((n,o)=>n===this.ot[o]))return x}else if(this.ot===e)return x;return this.ot=Array.isArray(e)?Array.from(e):e,this.render(e,s)}});var{I:Se}=Zt,te=t=>t;var se=t=>t.strings===void 0,ee=()=>document.createComment(""),W=(t,e,s)=>{let n=t._$AA.parentNode,o=e===void 0?t._$AB:e._$AA;if(s===void 0){let i=n.insertBefore(ee(),o),r=n.insertBefore(ee(),o);s=new Se(i,r,t,t.options)}else{let i=s._$AB.nextSibling,r=s._$AM,a=r!==t;if(a){let l;s._$AQ?.(t),s._$AM=t,s._$AP!==void 0&&(l=t._$AU)!==r._$AU&&s._$AP(l)}if(i!==o||a){let l=s._$AA;for(;l!==i;){let p=te(l).nextSibling;te(n).insertBefore(l,o),l=p}}}return s},H=(t,e,s=t)=>(t._$AI(e,s),t),Re={},G=(t,e=Re)=>t._$AH=e,ne=t=>t._$AH,ct=t=>{t._$AR(),t._$AA.remove()};var oe=(t,e,s)=>{let n=new Map;for(let o=e;o<=s;o++)n.set(t[o],o);return n},pt=N(class extends k{constructor(t){if(super(t),t.type!==T.CHILD)throw Error("repeat() can only be used in text expressions")}dt(t,e,s){let n;s===void 0?s=e:e!==void 0&&(n=e);let o=[],i=[],r=0;for(let a of t)o[r]=n?n(a,r):r,i[r]=s(a,r),r++;return{values:i,keys:o}}render(t,e,s){return this.dt(t,e,s).values}update(t,[e,s,n]){let o=ne(t),{values:i,keys:r}=this.dt(e,s,n);if(!Array.isArray(o))return this.ut=r,i;let a=this.ut??=[],l=[],p,$,u=0,h=o.length-1,v=0,f=i.length-1;for(;u<=h&&v<=f;)if(o[u]===null)u++;else if(o[h]===null)h--;else if(a[u]===r[v])l[v]=H(o[u],i[v]),u++,v++;else if(a[h]===r[f])l[f]=H(o[h],i[f]),h--,f--;else if(a[u]===r[f])l[f]=H(o[u],i[f]),W(t,l[f+1],o[u]),u++,f--;else if(a[h]===r[v])l[v]=H(o[h],i[v]),W(t,o[u],o[h]),h--,v++;else if(p===void 0&&(p=oe(r,v,f),$=oe(a,u,h)),p.has(a[u]))if(p.has(a[h])){let g=$.get(r[v]),A=g!==void 0?o[g]:null;if(A===null){let w=W(t,o[u]);H(w,i[v]),l[v]=w}else l[v]=H(A,i[v]),W(t,o[u],A),o[g]=null;v++}else ct(o[h]),h--;else ct(o[u]),u++;for(;v<=f;){let g=W(t,l[f+1]);H(g,i[v]),l[v++]=g}for(;u<=h;){let g=o[u++];g!==null&&ct(g)}return this.ut=r,G(t,l),x}});var Ne={ArrowLeft:-1,ArrowDown:-1,ArrowRight:1,ArrowUp:1,PageDown:-5,PageUp:5,Home:-1e6,End:1e6};function D(){let t=null,e=!1;function s(){let n=t;t=null,e=n!==null,n&&(n(),setTimeout(s,30))}return{run(n){t=n,e||s()},cancel(){t=null}}}function j(t,e){let s=e.getBoundingClientRect();return{x:(t.clientX-s.left)/s.width,y:(s.bottom-t.clientY)/s.height}}var et=t=>Math.min(1,Math.max(0,t));function q(t,e,s=2){let n=t.currentTarget,o=n.closest(".sv-track");if(!o||t.button!==0)return;t.preventDefault(),n.focus({preventScroll:!0});let i=new AbortController,{signal:r}=i,a=D(),l=v=>{let{x:f,y:g}=j(v,o);return{x:et(f),y:et(g)}},p=l(t),$=null,u=v=>{let f=Math.hypot(v.clientX-t.clientX,v.clientY-t.clientY);if($===null&&f<s)return;let g=l(v);$=g,a.run(()=>e(p,g,!1))},h=()=>{i.abort(),a.cancel(),$!==null&&e(p,$,!0)};window.addEventListener("pointermove",u,{signal:r}),window.addEventListener("pointerup",h,{signal:r}),window.addEventListener("pointercancel",h,{signal:r})}function ut(t,e,s){q(t,(n,o,i)=>s(o[e],i))}function C(t,e){let s=Ne[t.key];s!==void 0&&(t.preventDefault(),t.stopPropagation(),e(s))}function $t({feature:t,side:e,position:s,text:n,exact:o,open:i},{along:r,style:a,send:l}){let p=e==="lower"?s>.14:s>.86;return c`<div
    class="sv-bound sv-bound-${r} sv-${e} ${i?"sv-open":""}"
    style=${a}
    role="slider"
    tabindex="0"
    aria-label="${t}, ${e} bound"
    aria-orientation=${r==="x"?"horizontal":"vertical"}
    aria-valuemin="0"
    aria-valuemax="100"
    aria-valuenow=${Math.round(100*s)}
    aria-valuetext=${o}
    title="${t}, ${e} bound: ${o}"
    @pointerdown=${$=>ut($,r,(u,h)=>l("drag_bound",{feature:t,side:e,position:u,done:h}))}
    @keydown=${$=>C($,u=>l("nudge_bound",{feature:t,side:e,steps:u}))}
  ><span class="sv-value ${p?"sv-before":""}">${n}</span></div>`}var K=N(class extends k{constructor(t){if(super(t),t.type!==T.PROPERTY&&t.type!==T.ATTRIBUTE&&t.type!==T.BOOLEAN_ATTRIBUTE)throw Error("The `live` directive is not allowed on child or event bindings");if(!se(t))throw Error("`live` bindings can only contain a single expression")}render(t){return t}update(t,[e]){if(e===x||e===d)return e;let s=t.element,n=t.name;if(t.type===T.PROPERTY){if(e===s[n])return x}else if(t.type===T.BOOLEAN_ATTRIBUTE){if(!!e===s.hasAttribute(n))return x}else if(t.type===T.ATTRIBUTE&&s.getAttribute(n)===e+"")return x;return G(t),e}});var He={first:"M4 3v10M12 3 6 8l6 5z",back:"M10 3 5 8l5 5",play:"M5 3l8 5-8 5z",pause:"M5.5 3v10M10.5 3v10",forward:"M6 3l5 5-5 5",last:"M12 3v10M4 3l6 5-6 5z",stop:"M4 4h8v8H4z",undo:"M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7",redo:"M10 3l3 3-3 3M13 6H6.5a3.5 3.5 0 0 0 0 7H9",close:"M4 4l8 8M12 4l-8 8",ban:"M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM4.2 4.2l7.6 7.6",known:"M6.3 14h3.4M6 11.5C6 10 3.8 9 3.8 6.2a4.2 4.2 0 0 1 8.4 0C12.2 9 10 10 10 11.5z",rename:"M3 13l.7-3L11 2.7 13.3 5 6 12.3z"};function b(t,e,s,{off:n=!1,pressed:o}={}){return c`<button class="sv-icon" type="button" title=${e} aria-label=${e}
    aria-disabled=${n} aria-pressed=${o??d} @click=${()=>n||s()}
  ><svg viewBox="0 0 16 16" aria-hidden="true"><path d=${He[t]} /></svg></button>`}function y(t,e,{off:s=!1,primary:n=!1,hint:o}={}){return c`<button class="sv-button ${n?"sv-primary":""}" type="button"
    title=${o??d} aria-disabled=${s} @click=${()=>s||e()}>${t}</button>`}function S(t,e,s,n,{hint:o,name:i}={}){return c`<label class="sv-field" title=${o??d}>${t}
    <select aria-label=${i??t} @change=${r=>n(_(r).value)}>
      ${e.map(r=>c`<option value=${r.value} .selected=${K(r.value===s)}>${r.label}</option>`)}
    </select></label>`}function V(t,e,s,n){return c`<label class="sv-field" title=${n??d}><input type="checkbox" .checked=${e}
    @change=${o=>s(_(o).checked)}>${t}</label>`}function ht({name:t,value:e,hint:s,list:n},o){let i=r=>o(_(r).value);return c`<input class="sv-text" type="text" spellcheck="false" autocomplete="off"
    aria-label=${t} placeholder=${s??d} list=${n??d} .value=${e}
    @change=${i} @keydown=${r=>r.key==="Enter"&&i(r)}>`}function P(t,e,s){return c`<div class="sv-heading">
    <span class="sv-title" role="heading" aria-level="3">${t}</span>
    <div class="sv-controls">${s}</div>
    ${st(t,e)}
  </div>`}function st(t,e){let s=n=>n.currentTarget.removeAttribute("open");return c`<details class="sv-help" @focusout=${s}
    @keydown=${n=>n.key==="Escape"&&s(n)}>
    <summary aria-label="Explain: ${t}" title="What is this?">?</summary><p>${e}</p>
  </details>`}function ie(t,{head:e,rows:s}){return c`<div class="sv-table" tabindex="0" role="group" aria-label=${t}><table>
    <caption>${t}</caption>
    <thead><tr>${e.map(n=>c`<th scope="col">${n}</th>`)}</tr></thead>
    <tbody>${s.map(([n,...o])=>c`<tr><th scope="row">${n}</th>${o.map(i=>c`<td>${i}</td>`)}</tr>`)}</tbody>
  </table></div>`}function Y({mark:t,colour:e}){return c`<span class="sv-badge" style="--sv-group: ${e}">${t}</span>`}function dt(t,e){return c`<progress aria-label=${t} max="1" .value=${e}></progress>`}function Mt(t,e,{local:s,redraw:n}){let o=s.get("popover")===t,i=p=>{p?s.set("popover",t):s.get("popover")===t&&s.delete("popover"),n()},r=p=>p.currentTarget;return c`<span class="sv-menu" tabindex="-1" @focusout=${p=>r(p).contains(p.relatedTarget)||i(!1)} @keydown=${p=>{p.key!=="Escape"||!o||(p.stopPropagation(),r(p).querySelector("button")?.focus(),i(!1))}}>
    <button class="sv-button sv-chevron" type="button" aria-expanded=${o} @click=${()=>i(!o)}
      >${t}</button>
    ${o?c`<div class="sv-popover" role="group" aria-label=${t}>${e(()=>i(!1))}</div>`:d}
  </span>`}function vt(t,e,s,n,o){return c`<span class="sv-text-menu sv-chevron"><span>${t}</span>
    ${S("",s,n,o,{name:e,hint:`${e}: ${t}`})}</span>`}function mt({x:t,y:e},s,n){let o=t<.5?`left: ${m(t)}`:`right: ${m(1-t)}`,i=e<.5?`bottom: ${m(e)}`:`top: ${m(1-e)}`;return c`<div class="sv-tip" role="status" style="${o}; ${i}"><b>${s}</b>
    ${n.map(([r,a])=>c`<span>${r}</span><span>${a}</span>`)}</div>`}function re({props:t,send:e,local:s,redraw:n}){s.get("rule")!==t.text&&!s.get("typing")&&s.delete("typed"),s.set("rule",t.text);let o=a=>{if(!(a.key!=="Enter"&&a.key!=="Escape")){if(a.stopPropagation(),s.delete("typing"),a.key==="Enter")return e("type_rule",{text:_(a).value});s.delete("typed"),e("discard_draft"),n()}},i=a=>{s.set("typed",_(a).value).set("typing",!0),n()},r=s.get("typed")??t.text;return c`<input class="sv-text sv-rule-text" type="text" spellcheck="false" autocomplete="off"
      aria-label="Rule" title=${t.text} placeholder="Type a rule, such as ${t.example}"
      ?readonly=${t.locked} .value=${K(r)} @keydown=${o} @input=${i}
      @blur=${()=>s.delete("typing")}>
    ${r===t.text?d:c`<span class="sv-tag">Enter to apply</span>`}`}var ae=4;function Ce(t){let e=t.map((s,n)=>`V${1-s}H${n+1}`).join("");return c`<svg viewBox="0 0 ${t.length} 1" preserveAspectRatio="none" aria-hidden="true">
    <path d="M0 1${e}V1z" /></svg>`}var le=(t,e)=>`left: ${m(t)}; width: ${m(Math.max(0,e-t))}`;function Pe(t,{bounds:e},s){return c`<div class="sv-track">
    ${E([t],()=>Ce(t.heights))}
    <div class="sv-interval" style=${le(e[0].position,e[1].position)}></div>
    ${e.map(({spread:n})=>n?c`<div class="sv-spread" style=${le(...n)}></div>`:d)}
    ${e.map(n=>$t(n,{along:"x",style:`left: ${m(n.position)}`,send:s}))}
  </div>`}function Be({name:t,levels:e,heights:s},{chosen:n},o){return c`<div class="sv-levels">${e?.map((i,r)=>c`<button class="sv-level" type="button" title=${i} aria-label="${t}: ${i}"
        aria-pressed=${n[r]} style="--sv-height: ${m(.3*s[r])}"
        @click=${()=>o("toggle_level",{feature:t,label:i})}>${i}</button>`)}</div>`}function Oe(t,e,{weight:s,heaviest:n,banned:o},i){let{name:r,missing:a}=t,l=[...t.label],p=$=>()=>i($,{feature:r});return c`<div class="sv-bar ${e.used?"sv-used":""} ${o?"sv-banned":""} ${e.dropped?"sv-dropped":""}"
    role="group" aria-label=${r}>
    <span class="sv-feature" title=${t.hint}
      ><span>${l.slice(0,-ae).join("")}</span>${l.slice(-ae).join("")}</span>
    <div class="sv-values">
      ${(t.levels?Be:Pe)(t,e,i)}
      ${a?c`<button class="sv-level sv-no-value" type="button" aria-label="${r}: missing"
            title="${a} with no value" aria-pressed=${e.missing} @click=${p("toggle_missing")}>n/a</button>`:d}
    </div>
    <span class="sv-weight ${s?"":"sv-zero"}" title=${s===null?d:"Its weight at this step of training"}
      style="--sv-weight: ${m((s??0)/n)}">${s?.toFixed(2)}</span>
    ${b("known",`I know this already: search beyond ${r}`,p("search_beyond"),{off:!e.used})}
    ${b("close",`Drop the condition on ${r}`,p("drop_condition"),{off:!e.used})}
    ${b("ban",`Ban ${r} from the next rounds`,p("toggle_ban"),{pressed:o})}
  </div>`}function Ie(t){let{props:e,backdrop:s,send:n,help:o}=t,i=c`<input class="sv-text sv-find" type="search" aria-label="Find a feature" placeholder="Find"
    value=${s.filter}
    @input=${$=>n("filter_features",{text:_($).value})}>`,r=($,u)=>{let[h,v]=[e.rows[u]??$.idle,e.weights[u]],f=e.banned.includes($.name);return E([$,h,v,v&&e.heaviest,f],()=>Oe($,h,{weight:v,heaviest:e.heaviest,banned:f},n))},a=e.weights.some($=>$!==null),l=c`<span class="sv-weight-title">${a?"weight":""}</span>`,p=Math.max(...s.features.map(({label:$})=>$.length),1);return c`${P("Rule",o,[re(t),s.searchable?i:d,l])}
    <div class="sv-bars" style="--sv-group: ${e.colour}; --sv-names: ${.68*p}em">
      ${pt(s.features,$=>$.name,r)}
      ${s.footnote?c`<div class="sv-footnote">${s.footnote}</div>`:d}
    </div>`}var Et={};R(Et,{after:()=>qe,view:()=>Ge});var ft=(t,e)=>e===null?d:c`<i class=${t} style="left: ${m(e)}"></i>`;function ce({ticks:t,hint:e}){return c`<span class="sv-forest" title=${e}>${t.map(([s,n])=>c`<span style="left: ${m(s)}">${n}</span>`)}</span>`}function pe(t,e){let[s,n,o]=t?.places??[null,0,0];return c`<span class="sv-forest" aria-hidden="true" title=${t?.hint??d}>
    ${ft("sv-one",e.one)}${ft("sv-overall",e.overall)}
    <i class="sv-whisker" style="left: ${m(n)}; width: ${m(o-n)}"></i>
    ${ft("sv-searched",t?.searched??null)}
    ${ft(t?.basis.startsWith("as searched")?"sv-estimate sv-searched":"sv-estimate",s)}
  </span>`}var Le=84;function Ue({number:t,name:e},{send:s,local:n,redraw:o,el:i}){let r=(l,p)=>{n.delete("renaming")&&(p&&_(l).value!==e&&s("rename",{number:t,name:_(l).value}),o())};return c`<input class="sv-text sv-rename" aria-label="New name" .value=${e} @keydown=${l=>{if(l.key!=="Enter"&&l.key!=="Escape")return;l.preventDefault(),l.stopPropagation(),r(l,l.key==="Enter");let p=`[data-number="${t}"] .sv-card-rule`;queueMicrotask(()=>i.querySelector(p).focus())}}
    @blur=${l=>r(l,!0)}>`}function De(t,e){let{name:s,doubt:n}=t;if(t.number!==null&&e.local.get("renaming")===t.number)return Ue(t,e);let o=t.remarks.join(" \xB7 "),i=()=>e.send("search_without",{number:t.number,feature:n?.feature}),r=()=>{e.send("pick",{number:t.number}),e.send("open_tab",{tab:"effects"})},a=(l,p)=>c`<button class="sv-link" type="button" @click=${p}>${l}</button>`;return c`<div class="sv-card-words">
    <button class="sv-card-rule ${t.reading.join(" ").length>Le?"sv-long":""}" type="button" title=${t.rule} aria-current=${t.shown}
      aria-label="Show ${s}: ${t.rule}"
      ><span>${t.named?c`<span class="sv-card-name">${s}</span>: `:d}${t.reading.map(l=>c`<span class="sv-piece">${l}</span> `)}</span></button>
    ${n?c`<div class="sv-doubt"><span title=${n.text}>${n.text}</span>
          ${n.feature===null?a("Details",r):a("Search without it",i)}</div>`:c`<div class="sv-remarks" title=${o}>${o}</div>`}
  </div>`}function je({verdicts:t,name:e,canStop:s,progress:n},{send:o}){return s?c`<span class="sv-running">${typeof n=="number"?dt("Search",n):d}
      ${y("Stop",()=>o("stop"),{hint:"Drop this round"})}</span>`:t.length?c`<button class="sv-verdicts" type="button" aria-description="Evidence for ${e}"
    @click=${()=>o("open_tab",{tab:"evidence"})}>${t.map(({short:i,long:r,tone:a})=>c`<span class="sv-verdict sv-${a}" title=${r}>${i}</span> `)}</button>`:c`<span></span>`}function Ve({number:t,name:e},{send:s,local:n,redraw:o,el:i}){if(t===null)return d;let r=()=>{n.set("renaming",t),o(),queueMicrotask(()=>i.querySelector(".sv-rename").select())},a=()=>{i.querySelector(".sv-cards").focus({preventScroll:!0}),s("delete",{number:t})};return c`<span class="sv-card-tools">
    ${b("rename",`Rename ${e}`,r)}${b("close",`Delete ${e}`,a)}
  </span>`}function ze(t,e){let{number:s,name:n,ratio:o}=t,{send:i,backdrop:r,props:a}=e,l=$=>{$.target.closest("input, .sv-icon, .sv-link, .sv-button")||(s!==null?i("pick",{number:s}):t.shown||i("watch"))},p=c`<input type="checkbox" aria-label="Steer away from ${n}"
    title="The next round looks beyond the ticked subgroups" .checked=${K(t.selected)}
    @change=${$=>i("select",{number:s,on:_($).checked})}>`;return c`<div class="sv-card ${t.shown?"sv-shown":""} ${t===a.unkept?"sv-unkept":""}"
    role="listitem" aria-label=${n} data-number=${s??d}
    style="--sv-group: ${t.colour}" @click=${l}>
    ${s===null?c`<span></span>`:p}${Y(t)}${De(t,e)}
    <span class="sv-figures sv-size"><b>${t.size}</b><span>${t.events}</span></span>
    <span class="sv-figures" title=${o?.hint??d}
      ><span><b>${o?.value}</b> <span class=${o?.value?"sv-range-text":""}>${o?.interval}</span></span><span>${o?.basis}</span></span>
    ${pe(o,r.axis)}${je(t,e)}${Ve(t,e)}
  </div>`}function Fe({props:t,backdrop:e,send:s,help:n}){let o=t.limits.map(({text:r,intent:a,details:l})=>c`<span class="sv-chip" title="The next rounds search ${r}"><span>${r}</span
        >${b("close",`Lift: ${r}`,()=>s(a,l))}</span>`);return c`<div class="sv-cards-head">
    <span class="sv-limits"><span class="sv-title" role="heading" aria-level="3">Subgroups</span>
      ${e.axis.overall===null?d:c`<span class="sv-muted">exploratory</span>`}${o}</span>
    <span class="sv-size">Members</span><span title=${e.axis.hint}>${e.axis.title}</span>
    ${ce(e.axis)}
    <span>${t.canCheck?y("Check now",()=>s("check_now"),{hint:"Test each subgroup against chance, and see whether resamples find it again"}):t.checking||"Evidence"}</span>
    ${st("Subgroups",n)}
  </div>`}function We({props:t,send:e}){if(!t.notice)return d;let{text:s,error:n}=t.notice;return c`<div class="sv-notice ${n?"sv-error":""}" role=${n?"alert":"status"}>
    <span>${s}</span>${b("close","Dismiss",()=>e("dismiss"))}
  </div>`}function Ge(t){let{unkept:e,hint:s,spoken:n}=t.props,o=t.backdrop.cards.map(i=>i.number===e?.number?e:i);return c`${Fe(t)}
    <div class="sv-cards" role="list" aria-label="Subgroups" tabindex="-1">
      ${pt(e?.number===null?[...o,e]:o,i=>i.number,i=>ze(i,t))}
      ${s?c`<div class="sv-hint">${s}</div>`:d}
    </div>
    ${We(t)}
    <div class="sv-spoken" aria-live="polite">${n}</div>`}function qe({props:t,backdrop:e,local:s,el:n}){let i=`${[t.unkept,...e.cards].find(p=>p?.shown)?.number} ${e.cards.length} ${t.notice?.text}`;if(s.get("shown")===i||!n.clientHeight)return;s.set("shown",i);let r=n.querySelector(".sv-cards"),a=r.querySelector(".sv-shown");if(!a)return;let l=a.offsetTop+a.offsetHeight-r.clientHeight;r.scrollTop=Math.min(Math.max(r.scrollTop,l),a.offsetTop)}var St={};R(St,{view:()=>ts});var ue=["searched","held out"].map(t=>({value:t,label:t})),Ke=.02,Ye=.02,Xe=D();function Ze({backdrop:t,send:e}){let{zoomed:s,heldOut:n,individual:o}=t,i=a=>e("show_holdout",{on:a==="held out"});return[s?y("Whole axis",()=>e("zoom_out")):d,n===null?d:S("",ue,ue[+n].value,i,{name:"Whose curves"}),o===null?d:V("Individual",o,a=>e("show_individual",{on:a}),"Overlay some subjects' own curves. Then point at a dot in the scatter.")]}function Je({props:t,backdrop:e,send:s,local:n,redraw:o}){let i=h=>{h!==(n.get("position")??null)&&(n.set("position",h),Xe.run(()=>s("point_at_time",{position:h})))},r=h=>i(h.buttons?null:et(j(h,h.currentTarget).x)),a=h=>q(h,(v,f,g)=>{let[A,w]=[Math.min(v.x,f.x),Math.max(v.x,f.x)];n.set("range",g?void 0:`left: ${m(A)}; width: ${m(w-A)}`),g&&w-A>Ye&&s("zoom",{start:A,end:w}),o()}),l=h=>{let v=Number(n.get("position")??0);h.key==="+"?s("zoom",{start:v/2,end:(1+v)/2}):h.key==="-"?s("zoom_out"):C(h,f=>i(et(v+Ke*f)))},{estimates:p,note:$}=t,u=n.get("range");return c`<div class="sv-track sv-over-figure" role="img" tabindex="0"
    aria-label="${e.title}. Arrow keys read the curves, and plus and minus zoom."
    @pointermove=${r} @pointerleave=${()=>i(null)} @blur=${()=>i(null)}
    @pointerdown=${a} @dblclick=${()=>s("zoom_out")} @keydown=${l}>
    ${$?c`<span class="sv-plot-note ${e.rising?"sv-high":""}">${$}</span>`:d}
    ${u?c`<div class="sv-range" style=${u}></div>`:d}
    ${p?c`<div class="sv-cursor" style="left: ${m(p.position)}"></div>
          ${mt({x:p.position,y:e.rising?1:0},p.title,p.lines)}`:d}
  </div>`}function Qe({props:t,backdrop:e,send:s}){let{ticks:n,timeLabel:o,unit:i,units:r,full:a}=e,l=(h,v)=>c`<span class="sv-risk-cells">${n.map(([f],g)=>c`<span role=${v} style="left: ${m(f)}">${h[g]}</span>`)}</span>`,p=r.map(h=>({value:h,label:h})),$=({name:h,colour:v,line:f,rows:g})=>g.map(([A,w],z)=>c`<div class="sv-risk-row ${z?"sv-muted":""}" role="row">
        <span role="rowheader" aria-label="${h}, ${A}" title="${h}, ${A}"
          ><i style=${z?d:`border-top: 2px ${f} ${v}`}></i>${z?A:h}</span>
        ${l(w,"cell")}</div>`),u=n.map(([,h])=>h);return c`<div class="sv-risk ${a?"sv-full":""}" role="table" aria-label="Subjects at risk">
    <div class="sv-risk-row sv-risk-times" role="row"><span></span>${l(u,"columnheader")}</div>
    <div class="sv-risk-row sv-risk-title">
      <button class="sv-chevron" type="button" aria-expanded=${a} title="Count the censored and the events too"
        @click=${()=>s("show_full_table",{on:!a})}>At risk</button>
      <span class="sv-axis-title">${i?vt(o,"Unit of time",p,i,h=>s("set_unit",{unit:h})):o}</span>
    </div>
    ${t.groups.map($)}
  </div>`}function ts(t){let{title:e,margin:s}=t.backdrop,n=Object.entries(s).map(([o,i])=>`--sv-${o}: ${i}px`);return c`${P(e,t.help,Ze(t))}
    <div style=${n.join(";")}>${Je(t)}${Qe(t)}</div>`}var Rt={};R(Rt,{view:()=>ls});function $e({family:t,matrix:e}){return c`<div class="sv-columns">
    <div>
      <div class="sv-subtitle">Which came from which</div>
      <ul class="sv-family">${t.map(s=>c`<li style="margin-left: ${20*s.depth}px">${s.depth?"\u21B3 ":""}${Y(s)}
            ${s.name} <span class="sv-muted">${s.origin}</span></li>`)}</ul>
    </div>
    <div class="sv-table"><table class="sv-overlap">
      <caption>Overlap (Jaccard)</caption>
      <thead><tr><td></td>
        ${e.map(s=>c`<th scope="col" aria-label=${s.name}>${Y(s)}</th>`)}
      </tr></thead>
      <tbody>${e.map(s=>c`<tr><th scope="row">${Y(s)} ${s.name}</th>${s.overlaps.map(n=>c`<td style="--sv-share: ${m(.45*n)}">${n.toFixed(2)}</td>`)}</tr>`)}</tbody>
    </table></div>
  </div>`}var es=["200","1000","5000"].map(t=>({value:t,label:t})),he=(t,{short:e,tone:s})=>c`<div class="sv-subtitle">${t} <span class="sv-verdict sv-${s}">${e}</span></div>`;function ss({heights:t,observed:e}){return c`<div class="sv-null-chart" role="img" title="Grey: the best score in each shuffle. Line: this subgroup's."
    aria-label="Best scores on shuffled outcomes, with this subgroup's score marked">
    ${t.map(s=>c`<i style="height: ${m(s)}"></i>`)}
    <span class="sv-observed ${e>.5?"sv-before":""}" style="left: ${m(e)}"><span>this score</span></span>
  </div>`}function ns({running:t,canStart:e,fraction:s,status:n},{send:o,local:i,redraw:r}){let a=String(i.get("runs")??"1000"),l=$=>{i.set("runs",$),r()};return c`<div class="sv-row">
    ${y(t?"Cancel":"Run a full test",()=>t?o("stop_validating"):o("validate",{runs:Number(a)}),{off:!t&&!e})}
    ${t?dt("Permutations",s):S("Shuffles",es,a,l)}
    <span class="sv-progress-text sv-muted">${n}</span>
  </div>`}function de(t,e){let{chance:s,histogram:n,fragility:o,spreads:i,holdout:r}=t,a=l=>c`<p>${l}</p>`;return c`<div class="sv-evidence" style="--sv-group: ${t.colour}">
    <section>${he("Chance",s)}
      <p>${n?ss(n):d}${s.long}</p>${ns(t,e)}</section>
    <section>${he("Resamples",o)}${[o.long,...i].map(a)}</section>
    <section><div class="sv-subtitle">Unseen subjects
      ${r.canReveal?y("Reveal",()=>e.send("reveal")):d}</div>
      ${r.sentences.map(a)}</section>
  </div>`}async function os(t,{el:e,local:s,redraw:n}){try{await navigator.clipboard.writeText(t),s.set("copied",[t,"Copied."])}catch{getSelection()?.selectAllChildren(e.querySelector(".sv-code")),s.set("copied",[t,"The code is selected: press Ctrl+C or \u2318C."])}n()}function ve(t,e,s,n){let[o,i]=n.local.get("copied")??[];return c`<div class="sv-row sv-file">
      ${y(e,()=>os(t,n))}
      <span role="status">${o===t?i:""}</span>
    </div>
    <pre class="sv-code" tabindex="0" aria-label=${s}>${t}</pre>`}function is({kind:t,action:e,path:s,status:n,clash:o},{send:i,el:r}){let a=()=>r.querySelector(`[name=${t}]`).value,l=()=>i("write_file",{kind:t,path:a()}),p=()=>i("write_file",{kind:t,path:s,replace:!0});return c`<div class="sv-row sv-file">
    ${y(e,l)}
    <input class="sv-text" name=${t} aria-label="File for: ${e}" spellcheck="false" .value=${s}
      @keydown=${$=>$.key==="Enter"&&l()}>
    <span role="status">${n}</span>
    ${o?y("Replace it",p):d}
  </div>`}function me({code:t,files:e},s){return c`${e.map(n=>is(n,s))}
    ${ve(t,"Copy as code","Python that reproduces the subgroups",s)}`}function gt({sentences:t,tables:e}){return c`${t.map(s=>c`<p>${s}</p>`)}
    <div class="sv-columns">${e.map(s=>ie(s.caption,s))}</div>`}var fe=D();function rs(t,{send:e,local:s}){let n=(o,i)=>{let r=_(o).valueAsNumber,a=()=>e("reprune",{threshold:r,done:i});s.set("sliding",i?void 0:r),fe.cancel(),i?a():fe.run(a)};return c`<label class="sv-field sv-pruning">
    Prune further <input type="range" min="0.05" max="1" step="0.01" aria-label="Pruning threshold"
      .value=${String(s.get("sliding")??t)}
      @input=${o=>n(o,!1)}
      @change=${o=>n(o,!0)}>
    <span class="sv-muted">A condition goes if the members stay ${Math.round(100*t)}% the same.</span></label>`}function ge(t,e){return c`${t.prune===null?d:rs(t.prune,e)}${gt(t)}`}var as={prose:gt,compare:$e,evidence:de,keep:me,path:ge};function ls(t){let{props:e,backdrop:s}=t;return e.label?c`<div class="sv-drawer" role="tabpanel" aria-label=${e.label}>
      ${as[s.view](s,t)}</div>
    ${st(e.label,e.help)}`:d}var Nt={};R(Nt,{after:()=>ds,view:()=>hs});var cs=50,ps=["0.25","0.5","1","2","4"].map(t=>({value:t,label:`${t}\xD7`}));function us({props:t,backdrop:e,send:s}){let n=t.count<2||t.live,o=r=>{n||(s("seek",{position:j(r,r.currentTarget).x}),ut(r,"x",a=>s("seek",{position:a})))},i=()=>c`${e.steps.map(({position:r,stage:a,text:l})=>c`<i class="sv-step sv-${a}" title=${l} style="left: ${m(r)}"
        @pointerdown=${p=>{p.stopPropagation(),s("seek",{position:r})}}></i>`)}<span class="sv-legend">${e.legend.map(({text:r,colour:a})=>c`<span><i style="border-color: ${a}"></i>${r}</span>`)}</span>`;return c`<div class="sv-track sv-over-figure sv-scrubber" role="slider" tabindex="0" aria-label="Timeline"
    aria-valuemin="0" aria-valuemax=${Math.max(t.count-1,0)} aria-valuenow=${t.index}
    aria-valuetext=${t.status} aria-disabled=${n} @pointerdown=${o}
    @keydown=${r=>C(r,a=>s("step",{steps:a}))}>
    <div class="sv-ahead" style="left: ${m(t.position)}"></div>
    ${E([e],i)}
    ${t.note?c`<span class="sv-empty">${t.note}</span>`:c`<div class="sv-thumb" style="left: ${m(t.position)}"></div>`}
  </div>`}function $s({props:t,send:e}){let s=t.count<2||t.live,n={off:s||t.index===0},o={off:s||t.index===t.count-1},[i,r]=[["play","Play"],["pause","Pause"]][t.playing?1:0];return c`<span class="sv-group" role="group" aria-label="Playback">
      ${b("first","Go to the start",()=>e("seek",{position:0}),n)}
      ${b("back","Step back",()=>e("step",{steps:-1}),n)}
      ${b(i,r,()=>e(i),{off:s})}
      ${b("forward","Step forward",()=>e("step",{steps:1}),o)}
      ${b("last","Skip to the end",()=>e("skip"),o)}
    </span>
    ${S("",ps,t.speed,a=>e("set_speed",{speed:Number(a)}),{name:"Speed"})}`}function hs(t){let{props:e,backdrop:s,help:n}=t,o=Object.entries(s.margin).map(([i,r])=>`--sv-${i}: ${r}px`);return c`${P("Loss by epoch",n,$s(t))}
    <div style="${o.join(";")}; --sv-group: ${e.colour}">${us(t)}</div>
    <div class="sv-status" title=${e.status}>${e.status}</div>`}function ds({props:t,send:e,local:s}){t.tick!==null&&(clearTimeout(s.get("timer")),s.set("timer",setTimeout(()=>e("tick"),cs)))}var It={};R(It,{after:()=>Ts,view:()=>Ms});var vs="rgba(140, 140, 140, 0.45)";function bt(t,e){return{x:t.getFloat32(8*e,!0),y:t.getFloat32(8*e+4,!0)}}var Ht=`left: ${-100*.12}%; top: ${-100*.03}%;
  width: ${100*(1+.12+.03)}%; height: ${100*(1+.12+.03)}%`;function Ct(t,e,s){let n=t.getContext("2d"),{width:o,height:i}=t;if(!n)return;n.clearRect(0,0,o,i),n.fillStyle=s?.colour??vs;let r=Math.min(s?.membership.byteLength??1/0,e.byteLength/8),a=r>1500,l=1+.12+.03,p=devicePixelRatio,$=-1;for(let u=0;u<r;u++){let h=s?s.membership.getUint8(u)/255:0;if(s&&h<.06)continue;let v=p*(a?1+.5*h:1.7+.7*h),{x:f,y:g}=bt(e,u),A=(f+.12)/l*o,w=i-(g+.12)/l*i;s&&h!==$&&(n.globalAlpha=.15+.75*h),$=h;let z=Math.round(2*v);a?n.fillRect(Math.round(A-v),Math.round(w-v),z,z):(n.beginPath(),n.arc(A,w,v,0,2*Math.PI),n.fill())}}function be(t,e,s){let[n,o]=[null,9],{clientWidth:i,clientHeight:r}=s;for(let a=0;a<t.byteLength/8;a++){let{x:l,y:p}=bt(t,a),$=Math.hypot((l-e.x)*i,(p-e.y)*r);$<o&&([n,o]=[a,$])}return n}var X=["x","y"],ms=.03,fs=6,gs=26,bs=D(),Pt=([t,e])=>`left: ${m(t)}; width: ${m(e-t)};`,Bt=([t,e])=>`bottom: ${m(t)}; height: ${m(e-t)};`;function ye(t,e,s){return t.x.flatMap(n=>t.y.map(o=>c`<div class=${e} style="${Pt(n)}${Bt(o)}" @pointerdown=${s}></div>`))}function ys({props:t,send:e},s){let n=t.box[s==="x"?"y":"x"].flat(),o=n.length?[Math.min(...n),Math.max(...n)]:[0,1],[i,r]=s==="x"?[Pt,Bt(o)]:[Bt,Pt(o)];return t.bounds[s].map(a=>{let l=`${s==="x"?"left":"bottom"}: ${m(a.position)}; ${r}`;return c`${a.spread?c`<div class="sv-spread" style="${i(a.spread)}${r}"></div>`:d}
      ${$t(a,{along:s,style:l,send:e})}`})}function _e({backdrop:t,send:e},s){q(s,(o,i,r)=>{let a=X.map(l=>[t[l].name,...[o[l],i[l]].sort((p,$)=>p-$)]);e("brush_box",{spans:a,done:r})},fs)}var Ot=t=>X.filter(e=>t.bounds[e].some(s=>!s.open));function As(t,e){let{props:s,send:n}=t;if(e.shiftKey||!Ot(s).length)return _e(t,e);q(e,(o,i,r)=>{let a=Ot(s).map(l=>{let[p,$]=s.bounds[l],u=Math.min(Math.max(i[l]-o[l],-p.position),1-$.position);return Math.abs(u)<ms?null:[p.feature,p.position+u,$.position+u]});n("move_box",{spans:a.filter(Boolean),done:r})})}var xe=t=>`${t==="x"?"Horizontal":"Vertical"} feature`;function Ae({backdrop:t,send:e},s){let{name:n,title:o}=t[s],i=r=>e("set_axis",{axis:s,feature:r});return c`<span class="sv-axis-title sv-axis-${s}">${t.features?vt(o,xe(s),t.features,n,i):o}</span>`}function _s({props:t,backdrop:e,send:s}){let n=i=>ht({name:xe(i),value:e[i].name},r=>s("set_axis",{axis:i,feature:r}));return c`<span class="sv-aside" title=${t.caption}>${t.caption}</span>
    ${e.features?d:X.map(n)}
    ${V("Soft",t.soft,i=>s("show_soft",{on:i}),"While training, shade each subject by its soft membership")}`}function xs(t){return X.map(e=>t[e].ticks.map(([s,n])=>c`<span class="sv-tick sv-tick-${e}" title=${n}
          style="--sv-at: ${m(s)}; --sv-ticks: ${t[e].ticks.length}">${n}</span>`))}function ws({props:{hovered:t},backdrop:e}){if(!t)return d;let s=bt(e.positions,t.point);return c`<div class="sv-ring" style="left: ${m(s.x)}; bottom: ${m(s.y)}"></div>
    ${mt(s,t.title,t.lines)}`}function ks(t){let{props:e,backdrop:s,send:n,local:o}=t,i=u=>{u!==(o.get("point")??null)&&(o.set("point",u),bs.run(()=>n("hover",{point:u})))},r=u=>{let h=u.currentTarget,v=u.buttons||u.target.closest(".sv-bound");i(v?null:be(s.positions,j(u,h),h))},a=e.membership.byteLength-1,l=u=>i(Math.min(a,Math.max(0,Number(o.get("point")??-1)+u))),p=X.map(u=>s[u].missing?`sv-missing-${u}`:"").join(" "),$=Ot(e).length?"sv-box sv-movable":"sv-box";return c`<div class="sv-track ${p}" @pointermove=${r} @pointerleave=${()=>i(null)}>
    <canvas style=${Ht}></canvas><canvas style=${Ht}></canvas>
    <div class="sv-ground" role="img" tabindex="0"
      aria-label="Subjects by ${s.x.title} and ${s.y.title}. Arrow keys step through them."
      @pointerdown=${u=>_e(t,u)} @blur=${()=>i(null)}
      @keydown=${u=>C(u,l)}></div>
    ${ye(e.box,$,u=>As(t,u))}
    ${E([s],()=>[s.planted.map(u=>ye(u,"sv-planted")),xs(s)])}
    ${X.map(u=>ys(t,u))}${ws(t)}
  </div>`}function Ms(t){let{props:e,backdrop:s,help:n}=t,o=Math.max(...s.y.ticks.map(([,a])=>a.length)),i=Math.min(Math.max(7*o,21),84),r=s.y.title.length>gs?27:14;return c`${P("Subjects",n,_s(t))}
    <div class="sv-scatter" style="--sv-group: ${e.colour}; --sv-labels: ${i}px; --sv-title: ${r}px">
      ${E([s],()=>Ae(t,"y"))}
      <div class="sv-plot">${ks(t)}</div>
      ${E([s],()=>Ae(t,"x"))}
    </div>`}function Ts({props:t,backdrop:e,el:s,local:n}){let[o,i]=s.querySelectorAll("canvas");if(n.delete("resized")||n.get("painted")!==e){let r=Math.round(o.clientWidth*devicePixelRatio),a=Math.round(o.clientHeight*devicePixelRatio);for(let l of[o,i])Object.assign(l,{width:r,height:a});Ct(o,e.positions),n.set("painted",e)}Ct(i,e.positions,t)}var Lt={};R(Lt,{view:()=>Es});function Es({props:{tabs:t,open:e,number:s,canTrain:n},send:o}){return c`<div class="sv-tabs" role="tablist" aria-label="Bottom row">${t.map(({name:i,label:r,count:a})=>c`<button class="sv-tab" type="button" role="tab" aria-label=${r} aria-selected=${i===e}
        @click=${()=>o("open_tab",{tab:i})}>${r}<sup>${a||""}</sup></button>`)}</div>
    ${y("Train from here",()=>o("train_from_shown"),{off:!n,hint:"Run a round that starts from this rule's bounds"})}
    ${y("Search inside",()=>o("search_inside",{number:s}),{off:!n||s===null,hint:"Look for a subgroup among this one's members"})}`}var Ut={};R(Ut,{view:()=>Ns});var we=N(class extends k{constructor(){super(...arguments),this.key=d}render(t,e){return this.key=t,e}update(t,[e,s]){return e!==this.key&&(G(t),this.key=e),s}});function Ss({props:t,send:e}){let s=({name:o,label:i,hint:r,value:a})=>{let l=$=>e("change_setting",{name:o,value:$});if(typeof a=="boolean")return V(i,a,l,r);let p=we(t.refusal,ht({name:i,value:a},l));return c`<label class="sv-field sv-setting" title=${r}>${i}${p}</label>`},n=o=>e("switch_checks",{on:o});return c`<div class="sv-settings">
    <span class="sv-caption">For the next rounds</span>
    ${t.settings.map(s)}
    ${t.checks===null?d:c`<span class="sv-whole">${V("Check each subgroup in the background",t.checks,n)}</span>`}
  </div>`}function Rs({props:t,send:e},s){return t.exports.map(({kind:n,label:o,format:i,off:r})=>{let a=()=>{e("download",{kind:n}),s()};return c`<button class="sv-item" type="button" aria-disabled=${r} @click=${()=>r||a()}
      >${o} <span class="sv-muted">${i}</span></button>`})}function Ns(t){let{props:e,send:s}=t,n=({name:o,label:i,hint:r,value:a,options:l})=>S(i,l,a,p=>s("change_setting",{name:o,value:p}),{hint:r});return c`<div class="sv-toolbar">
    ${y(e.first?"Find a subgroup":"Find next subgroup",()=>s("find"),{primary:!0,off:e.busy,hint:e.findHint})}
    ${e.menus.map(n)}
    ${Mt("Settings",()=>Ss(t),t)}
    <span class="sv-group">
      ${b("undo","Undo",()=>s("undo"),{off:!e.canUndo})}
      ${b("redo","Redo",()=>s("redo"),{off:!e.canRedo})}
    </span>
    <button class="sv-sizes" type="button" title="How the data was read"
      @click=${()=>s("open_tab",{tab:"data"})}>${e.summary}</button>
    ${Mt("Export",o=>Rs(t,o),t)}
  </div>`}var Hs={toolbar:Ut,cards:Et,scatter:It,survival:St,tabs:Lt,bars:Tt,timeline:Nt,drawer:Rt},Cs=6;function Ps({name:t,type:e},s){let n=URL.createObjectURL(new Blob(s,{type:e}));Object.assign(document.createElement("a"),{href:n,download:t}).click(),setTimeout(()=>URL.revokeObjectURL(n),6e4)}function Bs({model:t,el:e}){let s=-1/0,n=0,o=p=>{n=p,e.classList.toggle("sv-saving",p>0)},i=(p,$={})=>{p==="download"&&o(n+1),s=t.get("frame"),t.send({intent:p,...$,frame:s})},r=()=>t.get("frame")-s>=Cs&&i("drawn"),a=()=>e.setAttribute("data-tab",t.get("tabs_props").open),l=Object.entries(Hs).map(([p,$])=>{let u=e.appendChild(document.createElement("div"));return u.className=`sv-part sv-part-${p}`,Qt($,{model:t,el:u,send:i},`${p}_`)});return t.on("change:frame",()=>requestAnimationFrame(r)),t.on("change:tabs_props",a),t.on("msg:custom",(p,$)=>{n&&(o(n-1),$.length&&Ps(p,$))}),a(),r(),()=>{for(let p of l)p()}}var Uo={render:Bs};export{Uo as default};
/*! Bundled license information:

lit-html/lit-html.js:
lit-html/directive.js:
lit-html/directives/repeat.js:
  (**
   * @license
   * Copyright 2017 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directives/guard.js:
  (**
   * @license
   * Copyright 2018 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directive-helpers.js:
lit-html/directives/live.js:
  (**
   * @license
   * Copyright 2020 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directives/keyed.js:
  (**
   * @license
   * Copyright 2021 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)
*/
